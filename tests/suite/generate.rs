//! Small random ontologies in each logic.
//!
//! Each axiom grows from a seed of its own, so that proptest shrinks a case by dropping axioms.

use std::fmt;

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub const CLASSES: usize = 8;
pub const PROPERTIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Logic {
    Fl0,
    FlBottom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    pub property: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Concept {
    Top,
    Bottom,
    Class(usize),
    And(Vec<Concept>),
    All(Role, Box<Concept>),
}

#[derive(Clone, Debug)]
pub enum Axiom {
    Sub(Concept, Concept),
    Equivalent(Concept, Concept),
    Disjoint(Vec<Concept>),
    Range(Role, Concept),
}

#[derive(Clone)]
pub struct Case(pub Vec<Axiom>);

/// A fixed seed, and few cases. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn a run into a soak.
pub fn config(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { default.cases } else { cases };
    let rng_seed = if default.rng_seed == RngSeed::Random { RngSeed::Fixed(0) } else { default.rng_seed };
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..default }
}

pub fn cases(logic: Logic, axioms: usize) -> impl Strategy<Value = Case> {
    let axiom = any::<u64>().no_shrink().prop_map(move |seed| Generator { rng: Rng::with_seed(seed), logic }.axiom());
    prop::collection::vec(axiom, 0..=axioms).prop_map(Case)
}

struct Generator {
    rng: Rng,
    logic: Logic,
}

impl Generator {
    fn axiom(&mut self) -> Axiom {
        match self.rng.usize(..12) {
            0 if self.logic > Logic::Fl0 => Axiom::Disjoint(self.several(1)),
            1 if self.logic > Logic::Fl0 => Axiom::Range(self.role(), self.concept(1)),
            2..=4 => Axiom::Equivalent(self.class(), self.concept(2)),
            5 | 6 => Axiom::Sub(self.concept(2), self.concept(2)),
            _ => Axiom::Sub(self.class(), self.concept(2)),
        }
    }

    fn class(&mut self) -> Concept {
        Concept::Class(self.rng.usize(..CLASSES))
    }

    fn role(&mut self) -> Role {
        Role { property: self.rng.usize(..PROPERTIES).min(self.rng.usize(..PROPERTIES)) }
    }

    fn several(&mut self, depth: usize) -> Vec<Concept> {
        (0..2 + self.rng.usize(..4) / 3).map(|_| self.concept(depth)).collect()
    }

    fn concept(&mut self, depth: usize) -> Concept {
        match self.rng.usize(..40) {
            0 => Concept::Top,
            1 if self.logic > Logic::Fl0 => Concept::Bottom,
            2..=11 if depth > 0 => Concept::And(self.several(depth - 1)),
            12..=28 if depth > 0 => Concept::All(self.role(), Box::new(self.concept(depth - 1))),
            _ => self.class(),
        }
    }
}

impl Case {
    pub fn text(&self) -> String {
        let declarations = (0..CLASSES).map(|class| format!("Declaration(Class(:C{class}))\n"));
        crate::support::document(&String::from_iter(
            declarations.chain(self.0.iter().map(|axiom| format!("{axiom}\n"))),
        ))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|axiom| write!(f, "\n{axiom}"))
    }
}

fn spaced(items: &[impl ToString]) -> String {
    Vec::from_iter(items.iter().map(ToString::to_string)).join(" ")
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, ":r{}", self.property)
    }
}

impl fmt::Display for Concept {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Top => write!(f, "owl:Thing"),
            Self::Bottom => write!(f, "owl:Nothing"),
            Self::Class(class) => write!(f, ":C{class}"),
            Self::And(operands) => write!(f, "ObjectIntersectionOf({})", spaced(operands)),
            Self::All(role, filler) => write!(f, "ObjectAllValuesFrom({role} {filler})"),
        }
    }
}

impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Sub(sub, sup) => write!(f, "SubClassOf({sub} {sup})"),
            Self::Equivalent(one, other) => write!(f, "EquivalentClasses({one} {other})"),
            Self::Disjoint(members) => write!(f, "DisjointClasses({})", spaced(members)),
            Self::Range(role, range) => write!(f, "ObjectPropertyRange({role} {range})"),
        }
    }
}
