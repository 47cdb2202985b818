//! Questions about consistency and about individuals.

use super::classes::all_classes;
use super::question::Question;
use super::{Depth, Reasoner};
use crate::answer::{Consistency, Listing, Realization, Relation};
use crate::collections::{BitSet, Id};
use crate::error::{Error, Result};
use crate::hierarchy::Taxonomy;
use crate::ontology::{ClassId, Entity, IndividualId, Kind};

impl<'o> Reasoner<'o> {
    /// Whether the ontology has a model.
    pub fn consistency(&self) -> Result<Consistency> {
        self.run(|budget| Ok(Consistency { holds: self.solver.is_consistent(budget)? }))
    }

    /// The classes of each named individual.
    pub fn realize(&self, depth: Depth) -> Result<Realization<'o>> {
        self.run(|budget| {
            let (names, individuals) = (&self.ontology.names, self.named_individuals());
            let mut types = self.solver.types(&individuals, &|_| true, budget)?.ok_or(Error::Inconsistent)?;
            if depth == Depth::Direct {
                let taxonomy = self.solver.taxonomy(&all_classes(&self.solver), budget)?;
                let mut indirect = BitSet::new(taxonomy.members.key_count());
                types.iter_mut().for_each(|types| keep_direct(types, &taxonomy, &mut indirect));
            }
            types.iter_mut().for_each(|types| types.sort_unstable_by_key(|&class| names.iri(class.into())));
            Ok(Realization { ontology: self.ontology, types: individuals.into_iter().zip(types).collect() })
        })
    }

    /// The named individuals in the class. The direct ones are in none of its proper subclasses.
    pub fn instances(&self, class: &str, depth: Depth) -> Result<Listing<'o>> {
        self.run(|budget| {
            let (question, individuals) = (Question::new(self, [class])?, self.named_individuals());
            let (solver, [class]) = (question.solver(), question.classes);
            let mut types = solver
                .types(&individuals, &|other| depth == Depth::Direct || other == class, budget)?
                .ok_or(Error::Inconsistent)?;
            if depth == Depth::Direct {
                let taxonomy = solver.taxonomy(&all_classes(solver), budget)?;
                let mut indirect = BitSet::new(taxonomy.members.key_count());
                types.iter_mut().for_each(|types| keep_direct(types, &taxonomy, &mut indirect));
            }
            let members = individuals.into_iter().zip(types).filter(|(_, types)| types.contains(&class));
            let entries = members.map(|(individual, _)| individual.into()).collect();
            Ok(Listing {
                subject: question.concepts[0],
                ontology: question.ontology,
                relation: Relation::Instances,
                entries,
            })
        })
    }

    /// In the order of their IRIs.
    pub(super) fn named_individuals(&self) -> Vec<IndividualId> {
        let all =
            self.ontology.names.sorted(Kind::Individual).into_iter().map(|Entity { number, .. }| IndividualId(number));
        all.filter(|&individual| !self.ontology.kb.terms.is_anonymous(individual)).collect()
    }
}

/// The types must be closed upwards. The set is empty before and after.
fn keep_direct(types: &mut Vec<ClassId>, taxonomy: &Taxonomy, indirect: &mut BitSet<crate::hierarchy::Group>) {
    let group = |class: ClassId| taxonomy.group_of[class.index() as u32];
    let above = Vec::from_iter(types.iter().flat_map(|&class| &taxonomy.parents[group(class)]).copied());
    above.iter().for_each(|&parent| _ = indirect.insert(parent));
    types.retain(|&class| !indirect.contains(group(class)));
    indirect.clear_members(&above);
}
