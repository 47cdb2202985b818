//! The branch exploration BEXP, and classification.
//!
//! The classes on one open branch are the candidates. Only branches that lack a candidate are
//! explored further, and each one that is open rules out all the candidates that it lacks.

use smallvec::SmallVec;

use super::Saturation;
use super::roots::{Branch, Halt, Root};
use super::worker::Worker;
use crate::collections::{Components, Id, IdVec, Multimap, Why};
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::dl::{Clauses, Fact, Meaning, Name};
use crate::ontology::ClassId;

/// Subsumers of a class.
#[derive(Clone, Default)]
pub(crate) struct Bound {
    pub classes: SmallVec<[ClassId; 4]>,
    /// There may be more.
    pub is_doubtful: bool,
}

impl Worker<'_> {
    fn classes_from(&self, first: usize) -> impl Iterator<Item = ClassId> {
        let names = self.label.facts[first..].iter().filter_map(|&fact| self.rules.as_name(fact));
        names.filter_map(|name| self.engine.clauses.as_class(name))
    }
}

fn fact(class: ClassId) -> Fact {
    Name::from(class).into()
}

impl Root<'_> {
    /// The subsumers of the label, without those among its first facts.
    pub(super) fn subsumers(&mut self, first: usize) -> Result<Bound, Halt> {
        let (mut bound, mut candidates) = self.explore(&[], |worker, branch| {
            if branch == Branch::Closed {
                return (Bound { classes: [ClassId::NOTHING][..].into(), is_doubtful: false }, SmallVec::new());
            }
            let (classes, candidates) =
                worker.classes_from(first).partition(|&class| worker.why(fact(class)) == Why::CERTAIN);
            (Bound { classes, is_doubtful: branch == Branch::Doubtful }, candidates)
        })?;
        let mut is_waiting = false;
        while let Some(candidate) = candidates.pop().filter(|_| !bound.is_doubtful) {
            let tested = self.explore(&[fact(candidate).negation()], |worker, branch| match branch {
                Branch::Closed => bound.classes.push(candidate),
                Branch::Open => candidates.retain(|other| worker.holds(fact(*other))),
                Branch::Doubtful => bound.is_doubtful = true,
            });
            match tested {
                Err(Halt::Waiting) => is_waiting = true,
                tested => tested?,
            }
        }
        if is_waiting { Err(Halt::Waiting) } else { Ok(bound) }
    }

    /// Moves to the class, keeping the labels of the ancestors that it shares with the last one.
    fn descend_to(&mut self, class: ClassId, forest: &Forest) -> Result<()> {
        let premises = &self.worker.engine.clauses.premises;
        let is_on_path = |class| self.path.get(forest.depths[class]).is_some_and(|step| step.0 == premises[class]);
        let missing: SmallVec<[ClassId; 8]> = forest.ancestors(class).take_while(|&class| !is_on_path(class)).collect();
        self.shorten(forest.depths[class] + 1 - missing.len());
        missing.into_iter().rev().try_for_each(|class| self.lengthen(premises[class]))
    }
}

/// Each class under its deepest stated superclass.
struct Forest {
    parents: IdVec<ClassId, ClassId>,
    depths: IdVec<ClassId, usize>,
}

impl Forest {
    fn new(clauses: &Clauses) -> Self {
        let mut classes: IdVec<Name, _> = clauses.meanings.ids().map(|name| clauses.as_class(name)).collect();
        clauses.premises.iter().for_each(|(class, &premise)| classes[premise] = Some(class));
        let stated = clauses.inclusions.iter().filter_map(|&(sub, sup)| classes[sub].zip(classes[sup]));
        let stated = Multimap::new(clauses.classes, &Vec::from_iter(stated));
        let components = Components::new(clauses.classes, |class| stated[class].iter().copied());
        let top_down = Multimap::new(
            components.count,
            &Vec::from_iter(components.of.iter().map(|(class, &component)| (component, class))),
        );
        let mut forest =
            Self { parents: IdVec::filled(clauses.classes, ClassId::THING), depths: IdVec::filled(clauses.classes, 0) };
        for (component, class) in top_down.pairs().filter(|entry| entry.1 != ClassId::THING) {
            let above = stated[class].iter().copied().filter(|&parent| components.of[parent] < component);
            forest.parents[class] = above.max_by_key(|&parent| forest.depths[parent]).unwrap_or(ClassId::THING);
            forest.depths[class] = forest.depths[forest.parents[class]] + 1;
        }
        forest
    }

    fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| (class != ClassId::THING).then(|| self.parents[class]))
    }

    /// The positions of the classes, in an order that visits each subtree in one piece.
    fn order(&self, classes: &[ClassId]) -> Vec<u32> {
        let below = self.parents.iter().skip(1).map(|(class, &parent)| (parent, class));
        let children = Multimap::new(self.parents.len(), &Vec::from_iter(below));
        let positions = Multimap::new(self.parents.len(), &Vec::from_iter(classes.iter().copied().zip(0..)));
        let (mut order, mut waiting) = (Vec::with_capacity(classes.len()), vec![ClassId::THING]);
        while let Some(class) = waiting.pop() {
            order.extend(&positions[class]);
            waiting.extend(&children[class]);
        }
        order
    }
}

impl Saturation {
    /// For each class, enough subsumers that the others follow by transitivity.
    pub fn bounds(&self, classes: &[ClassId], budget: &Budget) -> Result<Vec<Bound>> {
        let plan = || {
            let forest = Forest::new(&self.clauses);
            (forest.order(classes), forest)
        };
        let all_successors =
            || if 2 * classes.len() > self.clauses.classes { self.saturate_plain_successors(budget) } else { Ok(()) };
        let ((order, forest), saturated) = rayon::join(plan, all_successors);
        saturated?;
        let found = self.answer(&order, budget, |root, &position| {
            let class = classes[position.index()];
            root.descend_to(class, &forest)?;
            let mut bound = root.subsumers(root.path[forest.depths[class]].1.facts)?;
            bound.classes.retain(|other| *other != class);
            bound.classes.push(forest.parents[class]);
            Ok(bound)
        })?;
        let mut bounds = vec![Bound::default(); classes.len()];
        order.into_iter().zip(found).for_each(|(position, bound)| bounds[position.index()] = bound);
        Ok(bounds)
    }

    fn saturate_plain_successors(&self, budget: &Budget) -> Result<()> {
        let successors = self.clauses.meanings.iter().filter_map(|(name, meaning)| match *meaning {
            Meaning::AtLeast(count) if !self.rules.triggered[name.0].is_empty() => {
                Some(self.plain_successor(name, count))
            }
            _ => None,
        });
        self.saturate(successors.collect(), budget)
    }
}
