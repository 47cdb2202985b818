//! Saturation, for the classes and through precompletion for the individuals.

use std::sync::{Arc, OnceLock};

use super::precompletion::Precompletion;
use crate::collections::Multimap;
use crate::engine::Classifier;
use crate::engine::saturation::{Bound, Branch, Saturation};
use crate::error::{Error, Result};
use crate::monitor::Budget;
use crate::normalize::dl::Clauses;
use crate::ontology::{ClassId, Kb};

pub(super) struct Stages {
    clauses: Arc<Clauses>,
    saturation: Saturation,
    is_consistent: OnceLock<bool>,
}

fn beyond_saturation() -> Error {
    Error::Limit("a choice bears on a functional property, which the saturation engine cannot settle".into())
}

impl Stages {
    pub fn new(kb: &Kb) -> Self {
        let clauses = Arc::new(Clauses::new(kb));
        Self { saturation: Saturation::new(clauses.clone()), clauses, is_consistent: OnceLock::new() }
    }

    fn assertions_hold(&self, budget: &Budget) -> Result<bool> {
        if let Some(&known) = self.is_consistent.get() {
            return Ok(known);
        }
        match Precompletion::new(&self.saturation, &self.clauses, budget)?.branch {
            Branch::Doubtful => Err(beyond_saturation()),
            branch => Ok(*self.is_consistent.get_or_init(|| branch == Branch::Open)),
        }
    }
}

fn settled(bound: Bound) -> Result<impl Iterator<Item = ClassId>> {
    if bound.is_doubtful { Err(beyond_saturation()) } else { Ok(bound.classes.into_iter()) }
}

impl Classifier for Stages {
    fn subsumers(&self, class: ClassId, budget: &Budget) -> Result<Vec<ClassId>> {
        if !self.assertions_hold(budget)? {
            return Ok(vec![ClassId::NOTHING]);
        }
        Ok(settled(self.saturation.subsumers(class, budget)?)?.collect())
    }

    fn subsumes(&self, sub: ClassId, sup: ClassId, budget: &Budget) -> Result<bool> {
        Ok(!self.assertions_hold(budget)?
            || self.saturation.subsumes(sub, sup, budget)?.ok_or_else(beyond_saturation)?)
    }

    fn classify(&self, classes: &[ClassId], budget: &Budget) -> Result<Multimap<u32, ClassId>> {
        if !self.assertions_hold(budget)? {
            return Ok(Multimap::from_lists(classes.iter().map(|_| [ClassId::NOTHING])));
        }
        let lists: Result<Vec<_>> = self.saturation.bounds(classes, budget)?.into_iter().map(settled).collect();
        Ok(Multimap::from_lists(lists?))
    }
}
