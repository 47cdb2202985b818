//! The reasoning procedures. Each sees only ids, and is complete for the input that it accepts.

pub(crate) mod rete;
pub(crate) mod saturation;

use crate::collections::Multimap;
use crate::error::Result;
use crate::monitor::Budget;
use crate::ontology::ClassId;

/// What every engine answers. All other services are reduced to these.
pub(crate) trait Classifier: Send + Sync {
    /// Every class that subsumes the given one. For an unsatisfiable class, any list with
    /// `owl:Nothing` in it.
    fn subsumers(&self, class: ClassId, budget: &Budget) -> Result<Vec<ClassId>>;

    fn subsumes(&self, sub: ClassId, sup: ClassId, budget: &Budget) -> Result<bool>;

    /// For each of the given classes in turn, enough subsumers that all others follow by
    /// transitivity, if every class is taken to be below `owl:Thing`. An unsatisfiable class leads
    /// to `owl:Nothing`. The classes must include all subsumers of those that are satisfiable.
    fn classify(&self, classes: &[ClassId], budget: &Budget) -> Result<Multimap<u32, ClassId>>;
}
