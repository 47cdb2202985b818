//! Questions about consistency and about individuals.

use std::borrow::Cow;

use super::classes::all_classes;
use super::facts::Wanted;
use super::question::Question;
use super::solver::Solver;
use super::{Depth, Reasoner};
use crate::answer::{Consistency, Listing, Realization, Relation};
use crate::collections::BitSet;
use crate::error::{Error, Result};
use crate::monitor::Budget;
use crate::ontology::{ClassId, DataPropertyId, Entity, IndividualId, Kind, PropertyId};

impl<'o> Reasoner<'o> {
    /// Whether the ontology has a model.
    pub fn consistency(&self) -> Result<Consistency> {
        self.run(|budget| Ok(Consistency { holds: self.solver.is_consistent(budget)? }))
    }

    /// The classes of each named individual.
    pub fn realize(&self, depth: Depth) -> Result<Realization<'o>> {
        self.run(|budget| self.realization(depth, budget))
    }

    /// The classes of each named individual, with its property values and the individuals that it is the same as.
    pub fn realize_with_properties(&self, depth: Depth) -> Result<Realization<'o>> {
        self.run(|budget| {
            let mut realization = self.realization(depth, budget)?;
            let own = |kind| self.ontology.names.entities(kind).skip(2).map(|entity| entity.number);
            let wanted = Wanted {
                roles: own(Kind::Property).map(|number| PropertyId(number).role()).collect(),
                data: own(Kind::DataProperty).map(DataPropertyId).collect(),
            };
            let mut facts =
                self.facts(&self.solver, &mut realization.ontology, &self.named_individuals(), &wanted, budget)?;
            facts.sort_by_cached_key(|fact| realization.sort_key(fact));
            Ok(Realization { facts, ..realization })
        })
    }

    pub(super) fn realization(&self, depth: Depth, budget: &Budget) -> Result<Realization<'o>> {
        let (names, individuals) = (&self.ontology.names, self.named_individuals());
        let mut types = self.solver.types(&individuals, &|_| true, budget)?.ok_or(Error::Inconsistent)?;
        if depth == Depth::Direct {
            keep_direct(&mut types, &self.solver, budget)?;
        }
        types.iter_mut().for_each(|types| types.sort_unstable_by_key(|&class| names.iri(class.into())));
        Ok(Realization {
            ontology: Cow::Borrowed(self.ontology),
            types: individuals.into_iter().zip(types).collect(),
            facts: Vec::new(),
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
                keep_direct(&mut types, solver, budget)?;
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

/// Each list must be closed upwards.
fn keep_direct(lists: &mut [Vec<ClassId>], solver: &Solver, budget: &Budget) -> Result<()> {
    let taxonomy = solver.taxonomy(&all_classes(solver), budget)?;
    let (group, mut indirect) =
        (|class: ClassId| taxonomy.group_of[class.0], BitSet::new(taxonomy.members.key_count()));
    for types in lists {
        let above = Vec::from_iter(types.iter().flat_map(|&class| &taxonomy.parents[group(class)]).copied());
        above.iter().for_each(|&parent| _ = indirect.insert(parent));
        types.retain(|&class| !indirect.contains(group(class)));
        indirect.clear_members(&above);
    }
    Ok(())
}
