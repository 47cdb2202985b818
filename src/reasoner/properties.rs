//! The hierarchies of properties, as hierarchies of classes.
//!
//! Let X be a fresh class, or a fresh datatype, that is not empty. X may be any single element, so
//! P is below Q exactly if `∃P.X ⊑ ∃Q.X`. This sees all that chains, nominals and counting imply.

use super::Reasoner;
use crate::answer::{Hierarchy, PropertyHierarchies};
use crate::collections::Id;
use crate::error::Result;
use crate::monitor::Budget;
use crate::ontology::{Axiom, ClassId, Concept, DataPropertyId, Entity, Kind, PropertyId};

/// No document can spell this IRI.
pub(super) const FRESH_DATATYPE: &str = "> fresh";

impl<'o> Reasoner<'o> {
    /// The hierarchies of the object properties and of the data properties.
    pub fn classify_properties(&self) -> Result<PropertyHierarchies<'o>> {
        self.run(|budget| self.property_hierarchies(budget))
    }

    pub(super) fn property_hierarchies(&self, budget: &Budget) -> Result<PropertyHierarchies<'o>> {
        let mut kb = self.solver.kb.clone().into_owned();
        let (class, member) = (kb.terms.new_class(), kb.terms.new_individual(true));
        let (objects, values) = (kb.terms.class(class), kb.terms.datatype(FRESH_DATATYPE));
        kb.axioms.push(Axiom::ClassAssertion(objects, member));
        let lists = [Kind::Property, Kind::DataProperty].map(|kind| {
            let entities = self.ontology.names.in_hierarchy_order(kind);
            let defined = entities[2..].iter().map(|&Entity { number, .. }| {
                let restriction = match kind {
                    Kind::Property => Concept::Some(PropertyId(number).role(), objects),
                    _ => Concept::DataSome(DataPropertyId(number), values),
                };
                let concept = kb.terms.concept(restriction);
                kb.define(concept)
            });
            (Vec::from_iter(ClassId::up_to(2).chain(defined)), entities)
        });
        let solver = self.solver_for(kb)?;
        let [objects, data] = lists.map(|(classes, entities)| -> Result<_> {
            Ok(Hierarchy {
                ontology: self.ontology,
                entities,
                taxonomy: solver.taxonomy(&classes, budget)?,
                indirect: false,
            })
        });
        Ok(PropertyHierarchies { objects: objects?, data: data? })
    }
}
