//! The textbook tableau for ALCHI with transitivity: a tree, equality blocking, and plain backtracking.

use std::collections::BTreeSet;

use crate::generate::{Axiom, Case, Concept, Role};

/// A search that takes more steps than this is given up.
const FUEL: usize = 3000;

#[derive(Default)]
pub struct Tbox {
    /// What follows from a class, or with `None` from ⊤, in negation normal form.
    rules: Vec<(Option<usize>, Concept)>,
    inclusions: Vec<(Role, Role)>,
    transitive: Vec<usize>,
}

#[derive(Clone)]
struct Node {
    parent: Option<(usize, Role)>,
    label: BTreeSet<Concept>,
}

fn inverse(role: Role) -> Role {
    Role { is_inverse: !role.is_inverse, ..role }
}

fn normal(concept: &Concept, holds: bool) -> Concept {
    let all = |operands: &[Concept]| operands.iter().map(|operand| normal(operand, holds)).collect();
    match (concept, holds) {
        (Concept::Not(operand), _) => normal(operand, !holds),
        (Concept::Top, true) | (Concept::Bottom, false) => Concept::Top,
        (Concept::Top | Concept::Bottom, _) => Concept::Bottom,
        (Concept::And(operands), true) | (Concept::Or(operands), false) => Concept::And(all(operands)),
        (Concept::And(operands) | Concept::Or(operands), _) => Concept::Or(all(operands)),
        (Concept::All(role, filler), true) | (Concept::Some(role, filler), false) => {
            Concept::All(*role, normal(filler, holds).into())
        }
        (Concept::All(role, filler) | Concept::Some(role, filler), _) => {
            Concept::Some(*role, normal(filler, holds).into())
        }
        (_, true) => concept.clone(),
        (_, false) => Concept::Not(concept.clone().into()),
    }
}

impl Tbox {
    pub fn new(case: &Case) -> Self {
        let mut tbox = Self::default();
        for axiom in &case.0 {
            match axiom {
                Axiom::Sub(sub, sup) => tbox.include(sub, sup),
                Axiom::Equivalent(one, other) => {
                    [(one, other), (other, one)].iter().for_each(|(sub, sup)| tbox.include(sub, sup))
                }
                Axiom::Disjoint(members) => {
                    for (position, one) in members.iter().enumerate() {
                        members[..position]
                            .iter()
                            .for_each(|other| tbox.include(one, &Concept::Not(other.clone().into())));
                    }
                }
                Axiom::Range(role, range) => tbox.include(&Concept::Top, &Concept::All(*role, range.clone().into())),
                &Axiom::SubRole(sub, sup) => tbox.inclusions.extend([(sub, sup), (inverse(sub), inverse(sup))]),
                Axiom::Transitive(role) => tbox.transitive.push(role.property),
                Axiom::Other(text) => panic!("{text} is beyond this tableau"),
            }
        }
        tbox
    }

    fn include(&mut self, sub: &Concept, sup: &Concept) {
        self.rules.push(match *sub {
            Concept::Class(class) => (Some(class), normal(sup, true)),
            Concept::Top => (None, normal(sup, true)),
            _ => (None, Concept::Or(vec![normal(sub, false), normal(sup, true)])),
        });
    }

    fn above(&self, role: Role) -> BTreeSet<Role> {
        let mut found = BTreeSet::from([role]);
        for _ in &self.inclusions {
            found.extend(Vec::from_iter(
                self.inclusions.iter().filter(|pair| found.contains(&pair.0)).map(|pair| pair.1),
            ));
        }
        found
    }

    /// There is no answer if the search is too long.
    pub fn subsumes(&self, sub: usize, sup: usize) -> Option<bool> {
        let label = BTreeSet::from([Concept::Class(sub), Concept::Not(Concept::Class(sup).into())]);
        self.is_satisfiable(vec![Node { parent: None, label }], &mut { FUEL }).map(|is_satisfiable| !is_satisfiable)
    }

    fn is_satisfiable(&self, mut tree: Vec<Node>, fuel: &mut usize) -> Option<bool> {
        loop {
            *fuel = fuel.checked_sub(tree.len())?;
            let mut facts =
                tree.iter().enumerate().flat_map(|(node, own)| own.label.iter().map(move |concept| (node, concept)));
            let has = |node: usize, concept: &Concept| tree[node].label.contains(concept);
            if facts.clone().any(|(node, concept)| *concept == Concept::Bottom || has(node, &normal(concept, false))) {
                return Some(false);
            }
            let new = Vec::from_iter(
                (0..tree.len())
                    .flat_map(|node| self.consequences(&tree, node))
                    .filter(|(node, concept)| !has(*node, concept)),
            );
            if !new.is_empty() {
                new.into_iter().for_each(|(node, concept)| _ = tree[node].label.insert(concept));
                continue;
            }
            let is_open = |node, concept: &Concept| matches!(concept, Concept::Or(operands) if !operands.iter().any(|operand| has(node, operand)));
            if let Some((node, Concept::Or(operands))) = facts.clone().find(|&(node, concept)| is_open(node, concept)) {
                for operand in operands {
                    let mut branch = tree.clone();
                    branch[node].label.insert(operand.clone());
                    if self.is_satisfiable(branch, fuel)? {
                        return Some(true);
                    }
                }
                return Some(false);
            }
            let is_unmet = |&(node, concept): &(usize, &Concept)| {
                matches!(concept, Concept::Some(role, filler)
                    if !is_blocked(&tree, node) && !self.neighbours(&tree, node, *role).any(|other| has(other, filler)))
            };
            let Some((node, Concept::Some(role, filler))) = facts.find(is_unmet) else { return Some(true) };
            let successor = Node { parent: Some((node, *role)), label: BTreeSet::from([*filler.clone()]) };
            tree.push(successor);
        }
    }

    fn neighbours(&self, tree: &[Node], node: usize, role: Role) -> impl Iterator<Item = usize> {
        let children = tree
            .iter()
            .enumerate()
            .filter_map(move |(child, own)| Some((child, own.parent.filter(|edge| edge.0 == node)?.1)));
        let edges = children.chain(tree[node].parent.map(|(parent, role)| (parent, inverse(role))));
        edges.filter(move |edge| self.above(edge.1).contains(&role)).map(|edge| edge.0)
    }

    fn consequences(&self, tree: &[Node], node: usize) -> Vec<(usize, Concept)> {
        let label = &tree[node].label;
        let fired = self.rules.iter().filter(|rule| rule.0.is_none_or(|class| label.contains(&Concept::Class(class))));
        let mut found = Vec::from_iter(fired.map(|rule| (node, rule.1.clone())));
        for concept in label {
            match concept {
                Concept::And(operands) => found.extend(operands.iter().map(|operand| (node, operand.clone()))),
                Concept::All(role, filler) => {
                    found.extend(self.neighbours(tree, node, *role).map(|other| (other, *filler.clone())));
                    let transitive = self
                        .transitive
                        .iter()
                        .flat_map(|&property| [false, true].map(|is_inverse| Role { property, is_inverse }));
                    for sub in transitive.filter(|&sub| self.above(sub).contains(role)) {
                        found.extend(
                            self.neighbours(tree, node, sub).map(|other| (other, Concept::All(sub, filler.clone()))),
                        );
                    }
                }
                _ => {}
            }
        }
        found
    }
}

fn is_blocked(tree: &[Node], node: usize) -> bool {
    let path = Vec::from_iter(
        std::iter::successors(Some(node), |&node| Some(tree[node].parent?.0)).map(|node| &tree[node].label),
    );
    BTreeSet::from_iter(&path).len() < path.len()
}
