//! Finite sets of values that are cheap to copy and to add to.
//!
//! The values lie in shared, sorted, disjoint runs, each more than twice as long as the next. Adding
//! to a copy merges only the short runs, so a union of `n` singletons takes `n log n` steps.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::datatypes::Value;

#[derive(Clone, Debug, Default)]
pub(super) struct Points {
    runs: SmallVec<[Arc<[Value]>; 1]>,
}

impl Points {
    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.len()).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        self.runs.iter().flat_map(|run| run.iter())
    }

    pub fn contains(&self, value: &Value) -> bool {
        self.runs.iter().any(|run| run.binary_search(value).is_ok())
    }

    /// With these values too, none of which is a member yet.
    pub fn with(mut self, mut values: Vec<Value>) -> Self {
        if values.is_empty() {
            return self;
        }
        while let Some(run) = self.runs.last().filter(|run| run.len() <= 2 * values.len()) {
            values.extend_from_slice(run);
            self.runs.pop();
        }
        // The stable sort merges what is sorted already.
        values.sort();
        values.dedup();
        self.runs.push(values.into());
        self
    }
}

impl<'a> FromIterator<&'a Value> for Points {
    fn from_iter<I: IntoIterator<Item = &'a Value>>(values: I) -> Self {
        Self::default().with(values.into_iter().cloned().collect())
    }
}

impl PartialEq for Points {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|value| other.contains(value))
    }
}
