//! Consequence-based reasoning for EL, Horn-SHIF and ALCHI, with local backtracking.
//!
//! Kazakov and Klinov, "Bridging the Gap between Tableau and Consequence-Based Reasoning". The
//! [`rules`] derive facts on the local branch of a context, its [`label`]. Successors are shared
//! [`contexts`], saturated in [`waves`]. A [`search`] starts only where there is a choice.
//!
//! The rules are sound for any input. A branch that meets a nominal, or a number restriction that
//! it cannot enforce, is marked as doubtful, and what is found from it is only a lower bound.

mod asks;
mod contexts;
mod demand;
mod label;
mod links;
mod profiles;
mod roots;
mod rules;
mod search;
mod subsumers;
mod waves;
mod worker;

use std::sync::Arc;
use std::sync::atomic::{
    AtomicU32,
    Ordering::{Acquire, Release},
};

use contexts::{ContextId, Contexts};
pub(crate) use profiles::Profile;
pub(crate) use roots::Branch;
use rules::Rules;
pub(crate) use subsumers::Bound;

use crate::collections::{Id, IdVec};
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::dl::{Clauses, Count, Fact, Name};
use crate::ontology::ClassId;

pub(crate) struct Saturation {
    clauses: Arc<Clauses>,
    rules: Rules,
    contexts: Contexts,
    /// For the name of an existential restriction, one more than the id of its context, or 0.
    plain_successors: IdVec<Name, AtomicU32>,
}

impl Saturation {
    pub fn new(clauses: Arc<Clauses>) -> Self {
        let plain_successors = Name::up_to(clauses.meanings.len()).map(|_| AtomicU32::new(0)).collect();
        Self { rules: Rules::new(&clauses), contexts: Contexts::new(0), plain_successors, clauses }
    }

    /// The context of the restriction's filler, with nothing pushed into it.
    #[inline]
    fn plain_successor(&self, name: Name, count: Count) -> ContextId {
        let known = &self.plain_successors[name];
        known.load(Acquire).checked_sub(1).map_or_else(
            || {
                let context = self.contexts.intern(&[count.filler.into(), self.rules.via(count.role)]);
                known.store(context.0 + 1, Release);
                context
            },
            ContextId,
        )
    }

    /// All subsumers of the class that are found.
    pub fn subsumers(&self, class: ClassId, budget: &Budget) -> Result<Bound> {
        let mut bounds = self.answer(&[class], budget, |root, &class| {
            root.start(&[self.clauses.premises[class]])?;
            root.subsumers(0)
        })?;
        Ok(bounds.remove(0))
    }

    /// Whether `sub` is a subclass of `sup`, unless that is in doubt.
    pub fn subsumes(&self, sub: ClassId, sup: ClassId, budget: &Budget) -> Result<Option<bool>> {
        let branches = self.answer(&[sub], budget, |root, &sub| {
            root.start(&[self.clauses.premises[sub]])?;
            let without = Some(Fact::from(Name::from(sup)).negation()).filter(|_| sup != ClassId::NOTHING);
            root.explore(without.as_slice(), |_, branch| branch)
        })?;
        Ok((branches[0] != Branch::Doubtful).then_some(branches[0] == Branch::Closed))
    }
}
