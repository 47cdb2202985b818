//! The algorithm of the FL0wer paper as it is written: an explicit tree of words, blocking as in
//! definition 6, and nothing shared.
//!
//! It departs from the paper in two ways. An element that is not blocked has a child for every
//! role, so that a value restriction also matches where it holds of every possible child. And an
//! element with ⊥ matches everything and has no children.

use std::collections::{BTreeMap, BTreeSet};

use crate::generate::{Axiom, Case, Concept, PROPERTIES};

type Name = usize;
const TOP: Name = 1000;
const BOTTOM: Name = 1001;

/// A name, or a value restriction on a name.
type Atom = (Option<usize>, Name);
type Word = Vec<usize>;

#[derive(Default)]
pub struct Tbox {
    inclusions: Vec<(Vec<Atom>, Vec<Atom>)>,
    fresh: usize,
}

impl Tbox {
    pub fn new(case: &Case) -> Self {
        let mut tbox = Self::default();
        for axiom in &case.0 {
            match axiom {
                Axiom::Sub(sub, sup) => tbox.include(sub, sup),
                Axiom::Equivalent(one, other) => {
                    [(one, other), (other, one)].into_iter().for_each(|(sub, sup)| tbox.include(sub, sup))
                }
                Axiom::Range(role, range) => tbox.include(&Concept::Top, &Concept::All(*role, Box::new(range.clone()))),
                Axiom::Disjoint(members) => {
                    for (index, one) in members.iter().enumerate() {
                        for other in &members[..index] {
                            tbox.include(&Concept::And(vec![one.clone(), other.clone()]), &Concept::Bottom);
                        }
                    }
                }
                _ => panic!("{axiom} is outside FL⊥"),
            }
        }
        tbox
    }

    fn include(&mut self, sub: &Concept, sup: &Concept) {
        let inclusion = (self.flatten(sub), self.flatten(sup));
        self.inclusions.push(inclusion);
    }

    fn flatten(&mut self, concept: &Concept) -> Vec<Atom> {
        match concept {
            Concept::Top => vec![(None, TOP)],
            Concept::Bottom => vec![(None, BOTTOM)],
            Concept::Class(class) => vec![(None, *class)],
            Concept::And(operands) => operands.iter().flat_map(|operand| self.flatten(operand)).collect(),
            Concept::All(role, filler) => {
                self.flatten(filler).into_iter().map(|atom| (Some(role.property), self.name(atom))).collect()
            }
            _ => panic!("{concept} is outside FL⊥"),
        }
    }

    fn name(&mut self, atom: Atom) -> Name {
        if atom.0.is_none() {
            return atom.1;
        }
        self.fresh += 1;
        let name = (None, BOTTOM + self.fresh);
        self.inclusions.extend([(vec![name], vec![atom]), (vec![atom], vec![name])]);
        name.1
    }

    pub fn subsumes(&self, class: usize) -> impl Fn(usize) -> bool + use<> {
        let mut tree = Tree([(vec![], [TOP, class].into())].into());
        while tree.unblocked().into_iter().any(|word| tree.complete(&word, self)) {}
        move |sup| tree.matches(&[], (None, sup))
    }
}

struct Tree(BTreeMap<Word, BTreeSet<Name>>);

impl Tree {
    fn unblocked(&self) -> Vec<Word> {
        let mut words = Vec::from_iter(self.0.keys().cloned());
        words.sort_by_key(Vec::len);
        let (mut free, mut labels) = (Vec::<Word>::new(), BTreeSet::new());
        for word in words {
            let parent_is_free = word.split_last().is_none_or(|(_, parent)| free.iter().any(|other| other == parent));
            if parent_is_free && !self.0[&word].contains(&BOTTOM) && labels.insert(&self.0[&word]) {
                free.push(word);
            }
        }
        free
    }

    fn matches(&self, word: &[usize], (role, name): Atom) -> bool {
        let label = &self.0[&Word::from_iter(word.iter().copied().chain(role))];
        label.contains(&name) || label.contains(&BOTTOM)
    }

    /// Applies each inclusion that the element violates. Returns whether the tree grew.
    fn complete(&mut self, word: &[usize], tbox: &Tbox) -> bool {
        let mut grew = false;
        for role in 0..PROPERTIES {
            grew |= self.0.entry([word, &[role]].concat()).or_default().insert(TOP);
        }
        for (left, right) in &tbox.inclusions {
            if left.iter().all(|&atom| self.matches(word, atom)) {
                for &(role, name) in right {
                    grew |= self.0.entry(word.iter().copied().chain(role).collect()).or_default().insert(name);
                }
            }
        }
        grew
    }
}
