//! The Hyp rule for DL-safe rules and keys.
//!
//! Every new match has a named node that changed. So each such node is tried for each variable, and
//! the atoms are then joined, always taking next the one that leaves the least open.

use smallvec::SmallVec;

use super::node::NodeId;
use super::search::{Assumption, Tableau};
use crate::collections::Why;
use crate::datatypes::{BuiltIn, Values};
use crate::error::Result;
use crate::normalize::dl::rules::{Atom, Object, Rule, Term};
use crate::normalize::dl::{DatumId, Name};
use crate::ontology::RoleId;
use crate::parallel::lock;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bound {
    Node(NodeId),
    Value(DatumId),
}

/// A part of a match: what the variables stand for, and the reasons so far.
#[derive(Clone)]
struct Match {
    variables: SmallVec<[Option<Bound>; 6]>,
    whys: SmallVec<[Why; 12]>,
}

impl Tableau<'_> {
    pub fn register(&mut self, node: NodeId, name: Name) {
        self.graph.holders.entry(name).or_default().push(node);
        self.graph.held.push(name);
        self.graph.match_later(node);
    }

    /// Applies the rules around the next node that changed, if there is one.
    pub fn match_rules(&mut self) -> Result<bool> {
        let Some(node) = self.graph.matches.peek() else { return Ok(false) };
        let mut matches = Vec::new();
        let rules = if self.graph[node].is_alive() { &self.index.clauses.rules[..] } else { &[] };
        for rule in rules {
            matches.extend(self.matches_around(rule, node)?.into_iter().map(|found| (rule, found)));
        }
        if let Some((one, other)) = matches.iter_mut().find_map(|(rule, found)| self.open_distinction(rule, found)) {
            self.assume(Assumption::Distinct(one, other));
            return Ok(true);
        }
        self.graph.change(node).state.awaits_rules = false;
        self.graph.matches.advance();
        for (rule, mut found) in matches {
            if rule.head.is_empty() {
                self.graph.fail(found.whys.iter().copied());
            }
            rule.head.iter().try_for_each(|atom| self.conclude(atom, &mut found))?;
        }
        Ok(true)
    }

    fn matches_around(&mut self, rule: &Rule, node: NodeId) -> Result<Vec<Match>> {
        let empty = Match { variables: SmallVec::from_elem(None, rule.variables), whys: SmallVec::new() };
        let subjects = rule
            .body
            .iter()
            .filter(|atom| !matches!(atom, Atom::InRange(..) | Atom::BuiltIn(..)))
            .filter_map(|atom| atom.terms().next());
        let (mut starts, mut found) = (Vec::new(), Vec::new());
        for term in subjects
            .chain(rule.body.iter().filter_map(|atom| if let Atom::Edge(.., to) = *atom { Some(to) } else { None }))
        {
            if !starts.contains(&term) {
                starts.push(term);
            }
        }
        let is_unanchored = starts.is_empty();
        let starts = Vec::from_iter(
            starts.into_iter().filter_map(|term| self.unify(&empty, term, Bound::Node(node), Why::CERTAIN)),
        );
        for start in starts.into_iter().chain(is_unanchored.then_some(empty)) {
            self.join_atoms(&mut Vec::from_iter(&rule.body), start, &mut found)?;
        }
        Ok(found)
    }

    fn join_atoms(&mut self, atoms: &mut Vec<&Atom>, partial: Match, found: &mut Vec<Match>) -> Result<()> {
        self.budget.step(&mut self.steps)?;
        let is_open = |term: &Term| matches!(*term, Term::Variable(variable) if partial.variables[variable].is_none());
        let cost = |atom: &Atom| match (atom.terms().filter(is_open).count(), atom) {
            (0, _) => 0,
            (_, Atom::BuiltIn(built_in, arguments))
                if built_in.is_function() && !arguments[1..].iter().any(is_open) =>
            {
                1
            }
            (_, Atom::Same(..) | Atom::Different(..) | Atom::InRange(..) | Atom::BuiltIn(..)) => 4,
            (_, Atom::Member(..)) => 2,
            (open, _) => 2 * open - 1,
        };
        let Some(next) = (0..atoms.len()).min_by_key(|&position| cost(atoms[position])) else {
            found.push(partial);
            return Ok(());
        };
        let atom = atoms.remove(next);
        let extensions = match atom {
            Atom::BuiltIn(built_in, arguments) => self.evaluate(*built_in, arguments, partial)?,
            _ => self.extensions(atom, partial),
        };
        for extended in extensions {
            self.join_atoms(atoms, extended, found)?;
        }
        atoms.insert(next, atom);
        Ok(())
    }

    fn extensions(&mut self, atom: &Atom, mut partial: Match) -> Vec<Match> {
        let bounds = SmallVec::<[_; 2]>::from_iter(atom.terms().map(|term| self.resolve(term, &mut partial)));
        let tables = &self.index.clauses.tables;
        match (atom, &bounds[..]) {
            (&Atom::Member(name, term), &[subject]) => self.members(name, term, subject, &partial),
            (&Atom::Edge(role, _, to), &[Some(Bound::Node(from)), _]) => self.neighbours(from, role, to, &partial),
            (&Atom::Edge(role, from, _), &[None, Some(Bound::Node(to))]) => {
                self.neighbours(to, role.inverse(), from, &partial)
            }
            (&Atom::Related(table, from, _), &[subject, Some(object)]) => {
                let name = self.object(object).and_then(|object| tables[table].names.get(&object));
                name.map(|&name| self.members(name, from, subject, &partial)).unwrap_or_default()
            }
            (&Atom::Related(table, _, to), &[Some(Bound::Node(from)), None]) => {
                let node = &self.graph[from];
                let names = node.facts.iter().filter(|fact| !fact.is_negated());
                let objects =
                    Vec::from_iter(names.filter_map(|&fact| {
                        Some((*tables[table].objects.get(&Name(fact.subject()))?, node.why(fact)?))
                    }));
                let extend = |(object, why)| {
                    let mut partial = partial.clone();
                    let object = self.resolve(Term::Constant(object), &mut partial)?;
                    self.unify(&partial, to, object, why)
                };
                objects.into_iter().filter_map(extend).collect()
            }
            (&(Atom::Edge(_, from, _) | Atom::Related(_, from, _)), [None, None]) => self
                .members(Name::TOP, from, None, &partial)
                .into_iter()
                .flat_map(|partial| self.extensions(atom, partial))
                .collect(),
            (Atom::Same(..), [one, other]) if one == other => vec![partial],
            (Atom::Different(..), [one, other]) if one != other => vec![partial],
            (Atom::InRange(values, _), &[Some(Bound::Value(value))]) if self.is_within(value, values) => vec![partial],
            _ => Vec::new(),
        }
    }

    /// All arguments are bound, except perhaps the first.
    fn evaluate(&mut self, built_in: BuiltIn, arguments: &[Term], mut partial: Match) -> Result<Vec<Match>> {
        let bounds = Vec::from_iter(arguments.iter().map(|&term| self.resolve(term, &mut partial)));
        let values = Vec::from_iter(
            bounds.iter().filter_map(|bound| if let Some(Bound::Value(value)) = *bound { Some(value) } else { None }),
        );
        if bounds.first() != Some(&None) {
            return Ok(Vec::from_iter(
                (values.len() == bounds.len() && self.index.holds(built_in, &values)?).then_some(partial),
            ));
        }
        let results = self.index.results(built_in, &values)?;
        Ok(results
            .into_iter()
            .filter_map(|result| self.unify(&partial, arguments[0], Bound::Value(result), Why::CERTAIN))
            .collect())
    }

    fn members(&mut self, name: Name, term: Term, subject: Option<Bound>, partial: &Match) -> Vec<Match> {
        let nodes = match subject {
            Some(Bound::Node(node)) => vec![node],
            Some(Bound::Value(_)) => Vec::new(),
            None => self.graph.holders.get(&name).cloned().unwrap_or_default(),
        };
        let extend = |node| {
            self.unify(
                partial,
                term,
                Bound::Node(node),
                self.graph[node].why(name.into()).filter(|_| self.graph[node].is_alive())?,
            )
        };
        nodes.into_iter().filter_map(extend).collect()
    }

    fn neighbours(&mut self, from: NodeId, role: RoleId, term: Term, partial: &Match) -> Vec<Match> {
        let edges =
            Vec::from_iter(self.graph.edges(from).filter(|edge| self.index.clauses.roles.is_below(edge.role, role)));
        edges.into_iter().filter_map(|edge| self.unify(partial, term, Bound::Node(edge.to), edge.why)).collect()
    }

    fn is_within(&self, value: DatumId, values: &Values) -> bool {
        self.index.value(value).is_some_and(|value| values.contains(&value))
    }

    fn object(&self, bound: Bound) -> Option<Object> {
        match bound {
            Bound::Node(node) => self.graph[node].state.individual.map(Object::Individual),
            Bound::Value(value) => Some(Object::Value(value)),
        }
    }

    fn resolve(&mut self, term: Term, partial: &mut Match) -> Option<Bound> {
        match term {
            Term::Variable(variable) => partial.variables[variable],
            Term::Constant(Object::Value(value)) => Some(Bound::Value(value)),
            Term::Constant(Object::Individual(individual)) => {
                let (node, why) = self.graph.find_individual(individual);
                partial.whys.push(why);
                Some(Bound::Node(node))
            }
        }
    }

    fn unify(&mut self, partial: &Match, term: Term, bound: Bound, why: Why) -> Option<Match> {
        let mut extended = partial.clone();
        extended.whys.push(why);
        match (self.resolve(term, &mut extended), term) {
            (None, Term::Variable(variable)) => {
                extended.variables[variable] = self.object(bound).map(|_| Some(bound))?
            }
            (known, _) if known == Some(bound) => {}
            _ => return None,
        }
        Some(extended)
    }

    /// Two nodes that the body needs to be distinct and that are not known to be. The reasons of
    /// those that are known to be join the match.
    fn open_distinction(&mut self, rule: &Rule, found: &mut Match) -> Option<(NodeId, NodeId)> {
        rule.body.iter().find_map(|atom| {
            let &Atom::Different(one, other) = atom else { return None };
            let (Bound::Node(one), Bound::Node(other)) = (self.resolve(one, found)?, self.resolve(other, found)?)
            else {
                return None;
            };
            let distinction = self.graph.distinction(one, other);
            found.whys.extend(distinction.into_iter().flatten());
            distinction.is_none().then_some((one, other))
        })
    }

    fn conclude(&mut self, atom: &Atom, found: &mut Match) -> Result<()> {
        let bounds = SmallVec::<[_; 2]>::from_iter(atom.terms().filter_map(|term| self.resolve(term, found)));
        let why = self.graph.reasons.all(found.whys.iter().copied());
        match (atom, &bounds[..]) {
            (&Atom::Member(name, _), &[Bound::Node(node)]) => _ = self.derive(node, name.into(), why),
            (&Atom::Edge(role, ..), &[Bound::Node(from), Bound::Node(to)]) => self.connect(from, role, to, why),
            (&Atom::Related(table, ..), &[Bound::Node(node), Bound::Value(value)]) => {
                match self.index.clauses.tables[table].names.get(&Object::Value(value)) {
                    Some(&name) => _ = self.derive(node, name.into(), why),
                    None => lock(&self.index.computed.unnamed).extend(self.index.value(value)),
                }
            }
            (Atom::Same(..), &[Bound::Node(one), Bound::Node(other)]) => self.graph.equalities.push((one, other, why)),
            (Atom::Different(..), &[Bound::Node(one), Bound::Node(other)]) if one != other => {
                if self.graph.distinction(one, other).is_none() {
                    self.graph.make_distinct(&[one, other], why);
                }
            }
            (Atom::InRange(values, _), &[Bound::Value(value)]) if self.is_within(value, values) => {}
            (Atom::BuiltIn(built_in, arguments), _)
                if !self.evaluate(*built_in, arguments, found.clone())?.is_empty() => {}
            _ => self.graph.fail([why]),
        }
        Ok(())
    }
}
