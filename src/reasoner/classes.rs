//! Questions about classes.

use super::question::Question;
use super::solver::Solver;
use super::{Depth, Reasoner};
use crate::answer::{Hierarchy, Listing, Relation, Verdict};
use crate::collections::Id;
use crate::error::{Error, Result};
use crate::hierarchy::{Group, Taxonomy, reachable};
use crate::monitor::Budget;
use crate::ontology::{ClassId, Entity, Kind};

impl<'o> Reasoner<'o> {
    /// The class hierarchy.
    pub fn classify(&self) -> Result<Hierarchy<'o>> {
        self.run(|budget| self.hierarchy(budget))
    }

    pub(super) fn hierarchy(&self, budget: &Budget) -> Result<Hierarchy<'o>> {
        let sort = || budget.monitor.time("sort", || self.ontology.names.in_hierarchy_order(Kind::Class));
        let (compiled, entities) = rayon::join(|| self.solver.prepare(budget), sort);
        let classes: Vec<ClassId> = entities.iter().map(|entity| ClassId(entity.number)).collect();
        let taxonomy = compiled.and_then(|()| self.solver.taxonomy(&classes, budget))?;
        Ok(Hierarchy { ontology: self.ontology, entities, taxonomy, indirect: false })
    }

    /// Whether `sub` is a subclass of `sup`.
    pub fn subsumes(&self, sub: &str, sup: &str) -> Result<bool> {
        self.run(|budget| {
            let question = Question::new(self, [sub, sup])?;
            question.solver().subsumes(question.classes[0], question.classes[1], budget)
        })
    }

    /// Like [`subsumes`](Self::subsumes), as a sentence. A "no" tells whether the converse holds.
    pub fn compare(&self, sub: &str, sup: &str) -> Result<Verdict<'o>> {
        self.run(|budget| {
            let question = Question::new(self, [sub, sup])?;
            let [sub, sup] = question.classes;
            let holds = question.solver().subsumes(sub, sup, budget)?;
            let converse_holds = !holds && question.solver().subsumes(sup, sub, budget)?;
            let [sub, sup] = question.concepts;
            Ok(Verdict { ontology: question.ontology, sub, sup, holds, converse_holds })
        })
    }

    /// The other classes that this one is a subclass of. For an unsatisfiable class these are all
    /// classes, and the direct ones are `owl:Nothing` and its equivalents.
    pub fn subsumers(&self, class: &str, depth: Depth) -> Result<Listing<'o>> {
        self.list(class, Relation::Subsumers, |solver, class, budget| {
            let subsumers = solver.subsumers(class, budget)?.unwrap_or_else(|| all_classes(solver));
            if depth == Depth::All {
                return Ok(subsumers);
            }
            let classes: Vec<_> =
                ClassId::up_to(2).chain(subsumers.into_iter().filter(|class| class.index() >= 2)).collect();
            neighbours(solver, &classes, class, budget, |taxonomy, group| taxonomy.parents[group].into())
        })
    }

    /// The other classes that are subclasses of this one, without `owl:Nothing`. Unsatisfiable
    /// classes are subclasses of every class, but not direct ones.
    pub fn subclasses(&self, class: &str, depth: Depth) -> Result<Listing<'o>> {
        self.list(class, Relation::Subclasses, |solver, class, budget| {
            let below = |taxonomy: &Taxonomy, group| match depth {
                Depth::Direct => taxonomy.children()[group].into(),
                Depth::All => [reachable(&taxonomy.children(), group), vec![Group::BOTTOM]].concat(),
            };
            let mut found = neighbours(solver, &all_classes(solver), class, budget, below)?;
            found.retain(|&class| class != ClassId::NOTHING);
            Ok(found)
        })
    }

    fn list(
        &self,
        class: &str,
        relation: Relation,
        find: impl FnOnce(&Solver, ClassId, &Budget) -> Result<Vec<ClassId>> + Send,
    ) -> Result<Listing<'o>> {
        self.run(|budget| {
            let question = Question::new(self, [class])?;
            let (solver, [class], names) = (question.solver(), question.classes, &self.ontology.names);
            if !solver.is_consistent(budget)? {
                return Err(Error::Inconsistent);
            }
            let found = find(solver, class, budget)?.into_iter().filter(|&other| other != class);
            let mut entries: Vec<Entity> = found.map(Entity::from).collect();
            entries.sort_unstable_by_key(|&entry| names.iri(entry));
            entries.dedup();
            Ok(Listing { subject: question.concepts[0], ontology: question.ontology, relation, entries })
        })
    }
}

pub(super) fn all_classes(solver: &Solver) -> Vec<ClassId> {
    ClassId::up_to(solver.kb.terms.class_count()).collect()
}

/// The members of the class's group and of the groups that `pick` finds from there.
fn neighbours(
    solver: &Solver,
    classes: &[ClassId],
    class: ClassId,
    budget: &Budget,
    pick: impl FnOnce(&Taxonomy, Group) -> Vec<Group>,
) -> Result<Vec<ClassId>> {
    let taxonomy = solver.taxonomy(classes, budget)?;
    let member = classes.iter().position(|&other| other == class).expect("a class is among its own subsumers");
    let own = taxonomy.group_of[member as u32];
    let groups = pick(&taxonomy, own).into_iter().chain([own]);
    Ok(groups.flat_map(|group| &taxonomy.members[group]).map(|&member| classes[member as usize]).collect())
}
