//! The data values that rules see, and those that their built-ins compute.
//!
//! A computed value has no names in the clauses, so no individual can be given it. It is noted
//! instead, and the clauses are made again with it.

use std::sync::Mutex;

use super::index::Index;
use crate::collections::{Id, Interner};
use crate::datatypes::{BuiltIn, Value};
use crate::error::{Error, Result};
use crate::normalize::dl::{Datum, DatumId};
use crate::parallel::lock;

#[derive(Default)]
pub(super) struct Computed {
    /// Their ids come after those of the clauses.
    values: Mutex<Interner<u32, Value>>,
    /// Those that a rule would have given to an individual.
    pub unnamed: Mutex<Vec<Value>>,
}

impl Index {
    /// There is none for a literal of an opaque datatype.
    pub fn value(&self, id: DatumId) -> Option<Value> {
        match self.clauses.values.values().get(id) {
            Some(Datum::Known(value)) => Some(value.clone()),
            Some(Datum::Opaque(_)) => None,
            None => Some(lock(&self.computed.values)[id.0 - self.clauses.values.len() as u32].clone()),
        }
    }

    fn arguments(&self, ids: &[DatumId]) -> Result<Vec<Value>> {
        let refusal = || Error::Limit("a built-in of a rule got a literal whose datatype is outside OWL 2".into());
        ids.iter().map(|&id| self.value(id).ok_or_else(refusal)).collect()
    }

    pub fn holds(&self, built_in: BuiltIn, arguments: &[DatumId]) -> Result<bool> {
        built_in.holds(&self.arguments(arguments)?).map_err(|fault| Error::Limit(fault.to_string()))
    }

    pub fn results(&self, built_in: BuiltIn, others: &[DatumId]) -> Result<Vec<DatumId>> {
        let results = built_in.results(&self.arguments(others)?).map_err(|fault| Error::Limit(fault.to_string()))?;
        let fresh = |value| DatumId::new(self.clauses.values.len() + lock(&self.computed.values).intern(value).index());
        Ok(results
            .into_iter()
            .map(|value| self.clauses.values.find(&Datum::Known(value.clone())).unwrap_or_else(|| fresh(value)))
            .collect())
    }
}
