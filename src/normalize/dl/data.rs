//! Data restrictions as names.
//!
//! A data value has no neighbours, so whether an element can have the values that its names call
//! for is a question about that element alone, which the [`DataTheory`] answers. As much as possible
//! is settled here, once: ranges narrow each minimum, and a minimum implies the triggers that all its
//! values fit. Only where some of its values fit does an engine have to choose.

use hashbrown::HashMap;

use super::builder::Builder;
use super::formula::Filler;
use super::{Meaning, Name};
use crate::collections::{BitSet, IdVec, id};
use crate::datatypes::{Constraint, Limit, Properties, Value, Values, satisfiable};
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::extents::Extents;
use crate::ontology::{Axiom, DataPropertyId, IndividualId, Kb, LiteralId};

id!(
    /// The position of a data value.
    DatumId
);

/// A data value. A literal of an opaque datatype is known only as it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Datum {
    Known(Value),
    Opaque(LiteralId),
}

const MEANINGFUL: &str = "axioms with meaningless data are not normalised";

impl Datum {
    pub(super) fn of(literal: LiteralId, extents: &Extents) -> Self {
        extents.value(literal).expect(MEANINGFUL).map_or(Self::Opaque(literal), Self::Known)
    }
}

/// What the axioms say about data, until all are read.
#[derive(Default)]
pub(super) struct DataUses {
    /// `name ⊑ ≥n property.filler`.
    pub minima: Vec<(Name, u32, DataPropertyId, Filler)>,
    /// `name ⊑ ≤n property.filler`.
    pub maxima: Vec<(Name, u32, DataPropertyId, Filler)>,
    /// `∃property.filler ⊑ name`.
    pub triggers: Vec<(Name, DataPropertyId, Filler)>,
    /// The same for single values that an element has only where that is stated.
    pub echoes: Vec<(Name, DataPropertyId, Filler)>,
    pub assertions: Vec<(IndividualId, DataPropertyId, LiteralId)>,
}

pub(crate) struct DataTheory {
    pub(super) properties: Properties,
    property_count: usize,
    /// The properties that are disjoint from some other.
    exclusive: BitSet<u32>,
    constraints: HashMap<Name, (Limit, DataPropertyId, Values)>,
}

impl DataTheory {
    pub fn new(kb: &Kb) -> Self {
        let (mut inclusions, mut disjoint) = (Vec::new(), Vec::new());
        for axiom in &kb.axioms {
            match axiom {
                Axiom::SubData(sub, sup) => inclusions.push((sub.0, sup.0)),
                Axiom::EquivalentData(members) => {
                    inclusions
                        .extend(members.iter().zip(members.iter().cycle().skip(1)).map(|(sub, sup)| (sub.0, sup.0)));
                }
                Axiom::DisjointData(members) => {
                    for (position, one) in members.iter().enumerate() {
                        disjoint.extend(members[..position].iter().map(|other| (one.0, other.0)));
                    }
                }
                _ => {}
            }
        }
        let property_count = kb.terms.data_property_count();
        let mut exclusive = BitSet::new(property_count);
        disjoint.iter().flat_map(|pair| [pair.0, pair.1]).for_each(|property| _ = exclusive.insert(property));
        let properties = Properties::new(property_count, &inclusions, &disjoint);
        Self { properties, property_count, exclusive, constraints: HashMap::new() }
    }

    pub fn is_below(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        self.properties.is_below(sub.0, sup.0)
    }

    /// If no element can have all these names, some of them that it cannot have. A name that is not
    /// `certain` is among them only if it is needed.
    pub fn conflict(
        &self,
        names: &[Name],
        certain: impl Fn(Name) -> bool,
        budget: &Budget,
    ) -> Result<Option<Vec<Name>>> {
        if self.allows(names, budget)? {
            return Ok(None);
        }
        let mut needed = names.to_vec();
        for position in (0..names.len()).rev().filter(|&position| !certain(names[position])) {
            needed.remove(position);
            if self.allows(&needed, budget)? {
                needed.insert(position, names[position]);
            }
        }
        Ok(Some(needed))
    }

    fn allows(&self, names: &[Name], budget: &Budget) -> Result<bool> {
        let constraint = |name| {
            let (bound, property, values) = &self.constraints[name];
            Constraint { bound: *bound, property: property.0, values }
        };
        let mut steps = 0;
        satisfiable(&Vec::from_iter(names.iter().map(constraint)), &self.properties, &mut || budget.step(&mut steps))
    }
}

/// What bears on the values of one property.
#[derive(Clone, Default)]
struct Demands {
    range: Option<Values>,
    /// Maxima that hold everywhere. They are brought in by the minima that they bear on.
    maxima: Vec<Name>,
    is_limited: bool,
    triggers: Vec<Trigger>,
    /// The triggers that ask for one value.
    by_value: HashMap<Datum, Vec<Trigger>>,
    echoes: HashMap<Datum, Vec<Name>>,
}

#[derive(Clone)]
struct Trigger {
    name: Name,
    values: Values,
    /// The name of the choice between `name` and having none of the values.
    choice: Name,
}

impl Builder {
    pub fn add_data(&mut self, extents: &Extents) {
        let uses = std::mem::take(&mut self.data);
        let mut demands = IdVec::filled(self.clauses.data.property_count, Demands::default());
        for (guard, number, property, filler) in uses.maxima {
            self.add_maximum(guard, number, property, self.values(filler, extents), &mut demands[property]);
        }
        for (name, property, filler) in uses.triggers {
            self.add_trigger(name, property, filler, extents, &mut demands[property]);
        }
        for (name, property, filler) in uses.echoes {
            self.datum(filler, extents)
                .into_iter()
                .for_each(|datum| demands[property].echoes.entry(datum).or_default().push(name));
        }
        for (name, number, property, filler) in uses.minima {
            for consequence in self.consequences(number, property, filler, extents, &demands) {
                self.include(name, consequence);
            }
        }
        for (individual, property, literal) in uses.assertions {
            let consequences = self.consequences(1, property, Filler::Literal(literal), extents, &demands);
            self.clauses.assertions.members.extend(consequences.into_iter().map(|name| (individual, name)));
        }
    }

    pub fn values(&self, filler: Filler, extents: &Extents) -> Values {
        let values = match filler {
            Filler::In(range) => extents.range(range).clone(),
            Filler::Outside(range) => extents.range(range).clone().map(|values| values.not()),
            Filler::Literal(literal) => extents.literal(literal),
            Filler::Known(datum) => match &self.clauses.values[datum] {
                Datum::Known(value) => Ok(Values::of([value.clone()])),
                Datum::Opaque(literal) => extents.literal(*literal),
            },
        };
        values.expect(MEANINGFUL)
    }

    /// The value of a filler that is written as one.
    fn datum(&self, filler: Filler, extents: &Extents) -> Option<Datum> {
        match filler {
            Filler::Literal(literal) => Some(Datum::of(literal, extents)),
            Filler::Known(datum) => Some(self.clauses.values[datum].clone()),
            Filler::In(_) | Filler::Outside(_) => None,
        }
    }

    fn constraint(&mut self, limit: Limit, property: DataPropertyId, values: Values) -> Name {
        let name = self.clauses.meanings.push(Meaning::Data);
        self.clauses.data.constraints.insert(name, (limit, property, values));
        name
    }

    fn add_maximum(
        &mut self,
        guard: Name,
        number: u32,
        property: DataPropertyId,
        values: Values,
        demands: &mut Demands,
    ) {
        if (guard, number) == (Name::TOP, 0) {
            demands.range = Some(demands.range.iter().fold(values.not(), |range, earlier| range.and(earlier)));
            return;
        }
        let name = self.constraint(Limit::AtMost(number), property, values);
        demands.is_limited = true;
        if guard == Name::TOP { demands.maxima.push(name) } else { self.include(guard, name) }
    }

    fn add_trigger(
        &mut self,
        name: Name,
        property: DataPropertyId,
        filler: Filler,
        extents: &Extents,
        demands: &mut Demands,
    ) {
        let values = self.values(filler, extents);
        let none = self.constraint(Limit::AtMost(0), property, values.clone());
        let choice = self.clauses.meanings.push(Meaning::Or([none, name].into()));
        let list = self
            .datum(filler, extents)
            .map_or(&mut demands.triggers, |datum| demands.by_value.entry(datum).or_default());
        list.push(Trigger { name, values, choice });
    }

    /// The names that follow from `≥number property.filler`.
    fn consequences(
        &mut self,
        number: u32,
        property: DataPropertyId,
        filler: Filler,
        extents: &Extents,
        demands: &IdVec<DataPropertyId, Demands>,
    ) -> Vec<Name> {
        let theory = &self.clauses.data;
        let above = theory.properties.above(property.0);
        let demands = || above.iter().map(|&sup| &demands[DataPropertyId(sup)]);
        let ranges = demands().filter_map(|demands| demands.range.as_ref());
        let values = ranges.fold(self.values(filler, extents), |values, range| values.and(range));
        if values.is_empty() {
            return vec![Name::BOTTOM];
        }
        let mut needs_theory = number > 1
            || demands().any(|demands| demands.is_limited)
            || above.iter().any(|&sup| theory.exclusive.contains(sup));
        let mut names = Vec::from_iter(demands().flat_map(|demands| &demands.maxima).copied());
        let has_lookups = demands().any(|demands| !demands.by_value.is_empty() || !demands.echoes.is_empty());
        let datum = has_lookups.then(|| self.datum(filler, extents)).flatten();
        for Demands { triggers, by_value, echoes, .. } in demands() {
            names.extend(datum.iter().filter_map(|datum| echoes.get(datum)).flatten());
            let exact = datum
                .iter()
                .filter_map(|datum| by_value.get(datum))
                .chain(by_value.values().take_while(|_| datum.is_none()));
            for trigger in triggers.iter().chain(exact.flatten()) {
                if values.and(&trigger.values.not()).is_empty() {
                    names.push(trigger.name);
                } else if !values.and(&trigger.values).is_empty() {
                    names.push(trigger.choice);
                    needs_theory = true;
                }
            }
        }
        names.sort_unstable();
        names.extend(needs_theory.then(|| self.constraint(Limit::AtLeast(number), property, values)));
        names
    }
}
