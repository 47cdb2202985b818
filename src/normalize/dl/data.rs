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
use crate::collections::{BitSet, IdVec};
use crate::datatypes::{Constraint, Limit, Properties, Value, Values, satisfiable};
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::extents::Extents;
use crate::ontology::{Axiom, DataPropertyId, IndividualId, Kb, LiteralId};

/// What the axioms say about data, until all are read.
#[derive(Default)]
pub(super) struct DataUses {
    /// `name ⊑ ≥n property.filler`.
    pub minima: Vec<(Name, u32, DataPropertyId, Filler)>,
    /// `name ⊑ ≤n property.filler`.
    pub maxima: Vec<(Name, u32, DataPropertyId, Filler)>,
    /// `∃property.filler ⊑ name`.
    pub triggers: Vec<(Name, DataPropertyId, Filler)>,
    pub assertions: Vec<(IndividualId, DataPropertyId, LiteralId)>,
}

pub(crate) struct DataTheory {
    properties: Properties,
    property_count: usize,
    /// The properties that are disjoint from some other.
    exclusive: BitSet<u32>,
    constraints: HashMap<Name, (Limit, DataPropertyId, Values)>,
}

impl DataTheory {
    pub(super) fn new(kb: &Kb) -> Self {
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
    by_value: HashMap<Value, Vec<Trigger>>,
}

#[derive(Clone)]
struct Trigger {
    name: Name,
    values: Values,
    /// The name of the choice between `name` and having none of the values.
    choice: Name,
}

fn values(extents: &Extents, filler: Filler) -> Values {
    let values = match filler {
        Filler::In(range) => extents.range(range).clone(),
        Filler::Outside(range) => extents.range(range).clone().map(|values| values.not()),
        Filler::Literal(literal) => extents.literal(literal),
    };
    values.expect("axioms with meaningless data are not normalised")
}

/// The value that is surely in the set, if no other can be.
fn sole_value(values: &Values) -> Option<Value> {
    values.members(1)?.pop().filter(|value| values.contains(value))
}

impl Builder {
    pub fn add_data(&mut self, extents: &Extents) {
        let uses = std::mem::take(&mut self.data);
        let mut demands = IdVec::filled(self.clauses.data.property_count, Demands::default());
        for (guard, number, property, filler) in uses.maxima {
            self.add_maximum(guard, number, property, values(extents, filler), &mut demands[property]);
        }
        for (name, property, filler) in uses.triggers {
            self.add_trigger(name, property, values(extents, filler), &mut demands[property]);
        }
        for (name, number, property, filler) in uses.minima {
            for consequence in self.consequences(number, property, values(extents, filler), &demands) {
                self.include(name, consequence);
            }
        }
        for (individual, property, literal) in uses.assertions {
            let consequences = self.consequences(1, property, values(extents, Filler::Literal(literal)), &demands);
            self.clauses.assertions.members.extend(consequences.into_iter().map(|name| (individual, name)));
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

    fn add_trigger(&mut self, name: Name, property: DataPropertyId, values: Values, demands: &mut Demands) {
        let none = self.constraint(Limit::AtMost(0), property, values.clone());
        let choice = self.clauses.meanings.push(Meaning::Or([none, name].into()));
        let list =
            sole_value(&values).map_or(&mut demands.triggers, |value| demands.by_value.entry(value).or_default());
        list.push(Trigger { name, values, choice });
    }

    /// The names that follow from `≥number property.values`.
    fn consequences(
        &mut self,
        number: u32,
        property: DataPropertyId,
        values: Values,
        demands: &IdVec<DataPropertyId, Demands>,
    ) -> Vec<Name> {
        let theory = &self.clauses.data;
        let above = theory.properties.above(property.0);
        let demands = || above.iter().map(|&sup| &demands[DataPropertyId(sup)]);
        let values =
            demands().filter_map(|demands| demands.range.as_ref()).fold(values, |values, range| values.and(range));
        if values.is_empty() {
            return vec![Name::BOTTOM];
        }
        let mut needs_theory = number > 1
            || demands().any(|demands| demands.is_limited)
            || above.iter().any(|&sup| theory.exclusive.contains(sup));
        let mut names = Vec::from_iter(demands().flat_map(|demands| &demands.maxima).copied());
        let sole = sole_value(&values);
        for Demands { triggers, by_value, .. } in demands() {
            let exact = sole
                .iter()
                .filter_map(|value| by_value.get(value))
                .chain(by_value.values().take_while(|_| sole.is_none()));
            for trigger in triggers.iter().chain(exact.flatten()) {
                if sole.as_ref().is_some_and(|value| trigger.values.contains(value))
                    || values.and(&trigger.values.not()).is_empty()
                {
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
