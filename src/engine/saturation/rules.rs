//! The rules, each indexed under the fact that triggers it.
//!
//! A context knows by which roles its parent reaches it, as facts of its own. So ranges are plain
//! inclusions, and a context passes up only what its parent can use.

use crate::collections::{BitSet, Id, IdVec, Multimap, id};
use crate::normalize::dl::{Clauses, Conjunction, Count, Meaning, Name, Universal};
use crate::ontology::RoleId;

id!(
    /// What a context can hold: a name, that the parent reaches it by some role, or the negation of either.
    Fact
);

impl Fact {
    pub const TOP: Self = Self(2 * Name::TOP.0);
    pub const BOTTOM: Self = Self(2 * Name::BOTTOM.0);

    pub fn negation(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The number that the fact shares with its negation.
    pub fn subject(self) -> u32 {
        self.0 / 2
    }
}

impl From<Name> for Fact {
    fn from(name: Name) -> Self {
        Self(2 * name.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    Implies(Fact),
    /// With the other fact, the result.
    Joins {
        other: Fact,
        result: Fact,
    },
    /// The same, where the other fact is in so many conjunctions that it does not list them.
    Awaits {
        other: Fact,
        result: Fact,
    },
    /// This is such a fact.
    Wakes,
    /// With the fact about the parent's role, the parent gets the effect.
    Exports {
        via: Fact,
        effect: Fact,
    },
    /// The successors by the role get the filler.
    Pushes {
        role: RoleId,
        filler: Fact,
    },
    Generates(Count),
    Limits,
    Chooses,
    ConstrainsData,
}

/// A fact in more conjunctions than this is not indexed for those that have a rarer operand.
const CROWDED: u32 = 8;

pub(super) struct Rules {
    /// By the subject of a fact that is not negated.
    pub triggered: Multimap<u32, Rule>,
    /// For each role, the number restrictions that count its edges.
    pub limits: Multimap<RoleId, (Fact, Count)>,
    /// The number restrictions that hold everywhere, and so are in no label.
    pub everywhere: Vec<Fact>,
    /// The context met something that the rules do not handle, so it may not stand for a model.
    pub doubt: Fact,
}

impl Rules {
    pub fn new(clauses: &Clauses) -> Self {
        let doubt = Fact::from(Name::new(clauses.meanings.len()));
        let mut index = Index {
            clauses,
            rules: Self {
                triggered: Multimap::new(0, &[]),
                limits: Multimap::new(0, &[]),
                everywhere: Vec::new(),
                doubt,
            },
            generated: clauses.roles.above_any(clauses.generated_roles()),
            entries: Vec::with_capacity(2 * clauses.inclusions.len()),
            conjunctions: Vec::new(),
        };
        index.add_inclusions();
        index.add_roles();
        clauses.universals.iter().for_each(|&universal| index.add_universal(universal));
        index.add_loops();
        index.add_meanings();
        index.add_conjunctions();
        let subjects = doubt.subject() as usize + 1 + clauses.roles.count();
        Self { triggered: Multimap::new(subjects, &index.entries), ..index.rules }
    }

    pub fn fact_count(&self) -> usize {
        2 * self.triggered.key_count()
    }

    /// The fact that the parent reaches the context by the role. These come after all others.
    pub fn via(&self, role: RoleId) -> Fact {
        Fact(self.doubt.0 + 2 * (1 + role.0))
    }

    pub fn as_role(&self, fact: Fact) -> Option<RoleId> {
        fact.subject().checked_sub(self.doubt.subject() + 1).map(RoleId)
    }

    pub fn as_name(&self, fact: Fact) -> Option<Name> {
        (fact < self.doubt && !fact.is_negated()).then(|| Name(fact.subject()))
    }

    /// The roles in a sorted set of facts.
    pub fn roles(&self, core: &[Fact]) -> impl Iterator<Item = RoleId> + Clone {
        core.iter().rev().map_while(|&fact| self.as_role(fact))
    }
}

struct Index<'c> {
    clauses: &'c Clauses,
    rules: Rules,
    /// The roles by which a context can reach a successor.
    generated: BitSet<RoleId>,
    entries: Vec<(u32, Rule)>,
    conjunctions: Vec<[Fact; 3]>,
}

impl Index<'_> {
    fn add(&mut self, trigger: impl Into<Fact>, rule: Rule) {
        self.entries.push((trigger.into().subject(), rule));
    }

    fn add_conjunction(&mut self, left: Fact, right: Fact, result: Fact) {
        if left == Fact::TOP || left == right || self.rules.everywhere.contains(&left) {
            self.add(right, Rule::Implies(result));
        } else {
            self.conjunctions.push([left, right, result]);
        }
    }

    fn add_inclusions(&mut self) {
        for &(sub, sup) in &self.clauses.inclusions {
            if sub == Name::TOP
                && matches!(self.clauses.meanings[sup], Meaning::AtMost(Count { filler: Name::TOP, .. }))
            {
                self.rules.everywhere.push(sup.into());
            } else {
                self.add(sub, Rule::Implies(sup.into()));
            }
        }
    }

    /// Merging can give an edge the roles of another, in either direction.
    fn add_roles(&mut self) {
        let clauses = self.clauses;
        if clauses.meanings.values().iter().any(|meaning| matches!(meaning, Meaning::AtMost(_))) {
            self.generated = clauses.roles.above_any(clauses.generated_roles().flat_map(|role| [role, role.inverse()]));
        }
        for role in RoleId::up_to(clauses.roles.count()) {
            for &sup in clauses.roles.above(role).iter().filter(|&&sup| sup != role) {
                self.add(self.rules.via(role), Rule::Implies(self.rules.via(sup)));
            }
        }
        for &(one, other) in &clauses.disjoint_roles {
            self.add_conjunction(self.rules.via(one), self.rules.via(other), Fact::BOTTOM);
        }
    }

    fn add_universal(&mut self, Universal { name, role, filler }: Universal) {
        let (filler, via) = (filler.into(), self.rules.via(role.inverse()));
        if self.generated.contains(role) {
            match name {
                Name::TOP => self.add(self.rules.via(role), Rule::Implies(filler)),
                _ => self.add(name, Rule::Pushes { role, filler }),
            }
        }
        if self.generated.contains(role.inverse()) {
            self.add(if name == Name::TOP { via } else { name.into() }, Rule::Exports { via, effect: filler });
        }
    }

    /// A loop stays inside its context, so all that it does is a conjunction.
    fn add_loops(&mut self) {
        let clauses = self.clauses;
        let loops = Vec::from_iter(clauses.loops());
        let by = |role| {
            let has_role = move |own: RoleId| [own, own.inverse()].iter().any(|&own| clauses.roles.is_below(own, role));
            loops.iter().filter(move |entry| has_role(entry.1)).map(|entry| Fact::from(entry.0))
        };
        for &(name, role) in &loops {
            by(role).for_each(|sub| self.add(sub, Rule::Implies(name.into())));
        }
        for &Universal { name, role, filler } in &clauses.universals {
            by(role).for_each(|has_loop| self.add_conjunction(name.into(), has_loop, filler.into()));
        }
        for &(one, other) in &clauses.disjoint_roles {
            by(one).for_each(|one| by(other).for_each(|other| self.add_conjunction(one, other, Fact::BOTTOM)));
        }
        for (name, meaning) in clauses.meanings.iter() {
            if let Meaning::AtMost(limit) = meaning {
                by(limit.role).for_each(|has_loop| self.add_conjunction(name.into(), has_loop, self.rules.doubt));
            }
        }
    }

    fn add_meanings(&mut self) {
        let (clauses, mut limits) = (self.clauses, Vec::new());
        let successors_matter = self.successors_matter();
        for (name, meaning) in clauses.meanings.iter() {
            match *meaning {
                Meaning::Or(_) => self.add(name, Rule::Chooses),
                Meaning::AtLeast(count) if successors_matter => self.add(name, Rule::Generates(count)),
                Meaning::AtMost(limit) => {
                    self.add(name, Rule::Limits);
                    limits.extend(clauses.roles.below(limit.role).iter().map(|&role| (role, (name.into(), limit))));
                }
                Meaning::Nominal(_) => self.add(name, Rule::Implies(self.rules.doubt)),
                Meaning::Data => self.add(name, Rule::ConstrainsData),
                Meaning::Plain | Meaning::AtLeast(_) | Meaning::Loop(_) => {}
            }
        }
        self.rules.limits = Multimap::new(clauses.roles.count(), &limits);
        self.add(self.rules.doubt, Rule::Exports { via: Fact::TOP, effect: self.rules.doubt });
    }

    /// Many large ontologies state existential restrictions and draw nothing from them.
    fn successors_matter(&self) -> bool {
        let clauses = self.clauses;
        let is_idle = |meaning: &Meaning| match meaning {
            Meaning::AtLeast(count) => count.filler != Name::BOTTOM,
            _ => matches!(meaning, Meaning::Plain),
        };
        let reaches_context = |universal: &Universal| {
            self.generated.contains(universal.role) || self.generated.contains(universal.role.inverse())
        };
        !(clauses.meanings.values().iter().all(is_idle)
            && !clauses.universals.iter().any(reaches_context)
            && clauses.inclusions.iter().all(|inclusion| inclusion.1 != Name::BOTTOM)
            && clauses.conjunctions.iter().all(|conjunction| conjunction.result != Name::BOTTOM)
            && clauses.disjoint_roles.is_empty())
    }

    fn add_conjunctions(&mut self) {
        let given = |&Conjunction { left, right, result }: &Conjunction| [left, right, result].map(Fact::from);
        let conjunctions =
            Vec::from_iter(self.clauses.conjunctions.iter().map(given).chain(self.conjunctions.drain(..)));
        let mut uses = IdVec::filled(self.rules.via(RoleId::new(self.clauses.roles.count())).index() / 2, 0u32);
        conjunctions.iter().flat_map(|conjunction| &conjunction[..2]).for_each(|operand| uses[operand.subject()] += 1);
        let mut wakes = BitSet::new(uses.len());
        for [left, right, result] in conjunctions {
            let (rare, other) =
                if uses[left.subject()] < uses[right.subject()] { (left, right) } else { (right, left) };
            if uses[other.subject()] <= CROWDED {
                self.add(rare, Rule::Joins { other, result });
                self.add(other, Rule::Joins { other: rare, result });
            } else {
                self.add(rare, Rule::Awaits { other, result });
                if wakes.insert(other.subject()) {
                    self.add(other, Rule::Wakes);
                }
            }
        }
    }
}
