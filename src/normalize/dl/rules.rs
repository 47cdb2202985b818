//! DL-safe rules and keys, whose variables stand only for named individuals and for data values.
//!
//! Engines keep no edges for implied paths or for data. Such a relation is a [`Table`] instead: for
//! each object, the name that an individual has if it is related to that object.

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::Name;
use super::builder::Builder;
use super::data::{Datum, DatumId};
use super::formula::Filler;
use crate::collections::{Id, id};
use crate::datatypes::{BuiltIn, Values};
use crate::normalize::extents::Extents;
use crate::ontology::{self, Argument, DataPropertyId, IndividualId, Key, RoleId, Symbol, Terms};

id!(
    /// The position of a table.
    TableId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Object {
    Individual(IndividualId),
    Value(DatumId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Variable(usize),
    Constant(Object),
}

#[derive(Clone, Debug)]
pub(crate) enum Atom {
    Member(Name, Term),
    /// In a body, the role is simple.
    Edge(RoleId, Term, Term),
    Related(TableId, Term, Term),
    Same(Term, Term),
    Different(Term, Term),
    InRange(Values, Term),
    BuiltIn(BuiltIn, Box<[Term]>),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub variables: usize,
    pub body: Vec<Atom>,
    pub head: Vec<Atom>,
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub names: HashMap<Object, Name>,
    pub objects: HashMap<Name, Object>,
}

/// What a table is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    Path(RoleId),
    /// Its names are implied by the values.
    Read(DataPropertyId),
    /// Its names imply the values.
    Write(DataPropertyId),
}

impl Table {
    pub(super) fn insert(&mut self, object: Object, name: Name) {
        self.names.insert(object, name);
        self.objects.insert(name, object);
    }
}

impl Atom {
    pub fn terms(&self) -> impl Iterator<Item = Term> + use<> {
        let terms: SmallVec<[Term; 4]> = match *self {
            Self::Member(_, only) | Self::InRange(_, only) => smallvec![only],
            Self::Edge(_, one, other)
            | Self::Related(_, one, other)
            | Self::Same(one, other)
            | Self::Different(one, other) => smallvec![one, other],
            Self::BuiltIn(_, ref arguments) => arguments[..].into(),
        };
        terms.into_iter()
    }
}

impl Builder {
    pub fn add_key(&mut self, key: &Key, terms: &Terms) {
        let ends = [Term::Variable(0), Term::Variable(1)];
        let class = self.implied(self.formulas.of(key.concept));
        let mut body = Vec::from(ends.map(|end| Atom::Member(class, end)));
        let mut shared = (2..).map(Term::Variable);
        for (&role, object) in key.roles.iter().zip(&mut shared) {
            body.extend(ends.map(|end| self.path(role, end, object, terms)));
        }
        for (&property, value) in key.data.iter().zip(shared) {
            body.extend(ends.map(|end| Atom::Related(self.table(Relation::Read(property)), end, value)));
        }
        self.clauses.rules.push(Rule {
            variables: 2 + key.roles.len() + key.data.len(),
            body,
            head: vec![Atom::Same(ends[0], ends[1])],
        });
    }

    pub fn add_rule(&mut self, rule: &ontology::Rule, terms: &Terms, extents: &Extents) {
        let mut variables = Vec::new();
        let mut side = |atoms: &[ontology::AtomId], is_head| {
            Vec::from_iter(
                atoms.iter().map(|&atom| self.rule_atom(&terms.atoms[atom], is_head, &mut variables, terms, extents)),
            )
        };
        let (mut body, head) = (side(&rule.body, false), side(&rule.head, true));
        // What no other atom binds is any named individual.
        let binds =
            |atom: &&Atom| matches!(atom, Atom::Member(..) | Atom::Edge(..) | Atom::Related(..) | Atom::BuiltIn(..));
        let bound = Vec::from_iter(body.iter().filter(binds).flat_map(Atom::terms));
        let free = (0..variables.len()).map(Term::Variable).filter(|variable| !bound.contains(variable));
        body.extend(free.map(|variable| Atom::Member(Name::TOP, variable)));
        self.clauses.rules.push(Rule { variables: variables.len(), body, head });
    }

    fn rule_atom(
        &mut self,
        atom: &ontology::Atom,
        is_head: bool,
        variables: &mut Vec<Symbol>,
        terms: &Terms,
        extents: &Extents,
    ) -> Atom {
        let mut term = |builder: &mut Self, argument| match argument {
            Argument::Variable(name) => {
                Term::Variable(variables.iter().position(|&known| known == name).unwrap_or_else(|| {
                    variables.push(name);
                    variables.len() - 1
                }))
            }
            Argument::Individual(individual) => Term::Constant(Object::Individual(individual)),
            Argument::Literal(literal) => {
                Term::Constant(Object::Value(builder.clauses.values.intern(Datum::of(literal, extents))))
            }
        };
        match *atom {
            ontology::Atom::Class(concept, x) if is_head => {
                Atom::Member(self.implying(self.formulas.of(concept)), term(self, x))
            }
            ontology::Atom::Class(concept, x) => Atom::Member(self.implied(self.formulas.of(concept)), term(self, x)),
            ontology::Atom::Role(role, x, y) => {
                let (x, y) = (term(self, x), term(self, y));
                if is_head { Atom::Edge(role, x, y) } else { self.path(role, x, y, terms) }
            }
            ontology::Atom::Data(property, x, y) => {
                let table = self.table(if is_head { Relation::Write(property) } else { Relation::Read(property) });
                Atom::Related(table, term(self, x), term(self, y))
            }
            ontology::Atom::Range(range, x) => Atom::InRange(self.values(Filler::In(range), extents), term(self, x)),
            ontology::Atom::Same(x, y) => Atom::Same(term(self, x), term(self, y)),
            ontology::Atom::Different(x, y) => Atom::Different(term(self, x), term(self, y)),
            ontology::Atom::BuiltIn(name, ref arguments) => {
                let built_in =
                    BuiltIn::named(&terms.symbols[name]).expect("rules with unknown built-ins are not normalised");
                Atom::BuiltIn(built_in, arguments.iter().map(|&argument| term(self, argument)).collect())
            }
        }
    }

    fn table(&mut self, relation: Relation) -> TableId {
        let table = self.relations.intern(relation);
        if table.index() == self.clauses.tables.len() {
            self.clauses.tables.push(Table::default());
        }
        table
    }

    fn path(&mut self, role: RoleId, from: Term, to: Term, terms: &Terms) -> Atom {
        if self.clauses.roles.is_simple(role) {
            return Atom::Edge(role, from, to);
        }
        let table = self.table(Relation::Path(role));
        if self.clauses.tables[table].names.is_empty() {
            for individual in
                IndividualId::up_to(terms.individual_count()).filter(|&individual| !terms.is_anonymous(individual))
            {
                let mark = self.mark(individual);
                let reaches_it = self.formulas.at_least(1, role, mark);
                let name = self.implied(reaches_it);
                self.clauses.tables[table].insert(Object::Individual(individual), name);
            }
        }
        Atom::Related(table, from, to)
    }
}
