//! The tables by which rules and keys read and write data values.
//!
//! A value gets a name if it is written somewhere, or if the restrictions leave so few values that
//! individuals may be forced to share it. All other values can be chosen so that no rule sees them.

use hashbrown::HashSet;

use super::builder::Builder;
use super::data::{Datum, DatumId};
use super::formula::Filler;
use super::rules::{Object, Relation};
use crate::collections::BitSet;
use crate::datatypes::Values;
use crate::normalize::extents::Extents;
use crate::ontology::DataPropertyId;

/// Sets of up to this many values are always taken apart.
const FEW: usize = 16;
/// An individual is taken to need no more values of a key than this.
const MAX_DEMAND: usize = 16;

impl Builder {
    pub fn add_value_tables(&mut self, extents: &Extents) {
        let relations = self.relations.values().clone();
        let read = Vec::from_iter(relations.iter().filter_map(|(table, relation)| match *relation {
            Relation::Read(property) => Some((table, property, self.forcible_values(property, extents))),
            _ => None,
        }));
        let stated = Vec::from_iter(
            read.iter().map(|entry| self.stated_values(|own| self.clauses.data.is_below(own, entry.1), extents)),
        );
        let stated = Vec::from_iter(
            stated
                .into_iter()
                .map(|data| Vec::from_iter(data.into_iter().map(|datum| self.clauses.values.intern(datum)))),
        );
        let known = self.clauses.values.values().ids();
        let mut written = Vec::new();
        for (table, relation) in relations.iter() {
            let &Relation::Write(property) = relation else { continue };
            written.push(property);
            for value in known.clone() {
                let name = self.fresh();
                self.data.minima.push((name, 1, property, Filler::Known(value)));
                self.clauses.tables[table].insert(Object::Value(value), name);
            }
        }
        for ((table, property, forcible), stated) in read.into_iter().zip(stated) {
            let is_written = written.iter().any(|&own| self.clauses.data.is_below(own, property));
            let is_forcible = BitSet::of(self.clauses.values.len(), forcible.iter().copied());
            for value in
                crate::ontology::set(stated.into_iter().chain(forcible).chain(known.clone().filter(|_| is_written)))
            {
                let name = self.fresh();
                let list = if is_forcible.contains(value) { &mut self.data.triggers } else { &mut self.data.echoes };
                list.push((name, property, Filler::Known(value)));
                self.clauses.tables[table].insert(Object::Value(value), name);
            }
        }
    }

    fn stated_values(&self, is_wanted: impl Fn(DataPropertyId) -> bool, extents: &Extents) -> Vec<Datum> {
        let required = self.data.minima.iter().filter_map(|&(_, _, property, filler)| match filler {
            Filler::Literal(literal) => Some((property, literal)),
            _ => None,
        });
        let asserted = self.data.assertions.iter().map(|&(_, property, literal)| (property, literal));
        required.chain(asserted).filter(|entry| is_wanted(entry.0)).map(|entry| Datum::of(entry.1, extents)).collect()
    }

    /// The values that an individual may have to have for the property, though they are not stated for it.
    fn forcible_values(&mut self, property: DataPropertyId, extents: &Extents) -> Vec<DatumId> {
        let properties = &self.clauses.data.properties;
        let is_related = |other: DataPropertyId| {
            properties
                .above(other.0)
                .iter()
                .any(|&sup| sup != DataPropertyId::TOP.0 && properties.is_below(property.0, sup))
        };
        let minima = self.data.minima.iter().chain(&self.data.maxima).map(|entry| (entry.2, entry.3, entry.1));
        let uses = Vec::from_iter(
            minima
                .chain(self.data.triggers.iter().map(|entry| (entry.1, entry.2, 0)))
                .filter(|entry| is_related(entry.0)),
        );
        let demanded = uses.iter().map(|entry| entry.2 as usize).max().unwrap_or_default().clamp(1, MAX_DEMAND);
        let limit = (self.clauses.assertions.individuals * demanded + uses.len()).max(FEW);
        let mut data =
            self.stated_values(|other| is_related(other) && !self.clauses.data.is_below(other, property), extents);
        // The sets cut the values into cells, whose members no restriction tells apart.
        let mut cells = vec![Values::all()];
        for filler in HashSet::<_>::from_iter(
            uses.iter().map(|entry| entry.1).filter(|filler| !matches!(filler, Filler::Literal(_))),
        ) {
            let (inside, outside) = (self.values(filler, extents), self.values(filler, extents).not());
            cells = cells
                .iter()
                .flat_map(|cell| [cell.and(&inside), cell.and(&outside)])
                .filter(|cell| !cell.is_empty())
                .collect();
        }
        data.extend(
            crate::ontology::set(cells.iter().filter_map(|cell| cell.members(limit)).flatten())
                .into_iter()
                .map(Datum::Known),
        );
        data.into_iter().map(|datum| self.clauses.values.intern(datum)).collect()
    }
}
