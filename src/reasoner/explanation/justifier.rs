//! Minimal sets of axioms from which a claim follows, found by asking an engine about ever smaller sets.

use std::collections::VecDeque;

use hashbrown::HashSet;

use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::modules::Modules;
use crate::ontology::{Axiom, Excerpt, Kb, set};
use crate::reasoner::Reasoner;

pub(super) struct Justifier<'a> {
    reasoner: &'a Reasoner<'a>,
    /// The ontology's own, perhaps with the terms of a question.
    pub kb: &'a Kb,
    modules: Modules<'a>,
    budget: &'a Budget,
}

impl<'a> Justifier<'a> {
    pub fn new(reasoner: &'a Reasoner<'a>, kb: &'a Kb, budget: &'a Budget) -> Self {
        let usable = (0..kb.axioms.len()).filter(|position| reasoner.declined.binary_search(position).is_err());
        Self {
            reasoner,
            kb,
            modules: budget.monitor.time("modules", || Modules::new(&kb.terms, &kb.axioms, usable)),
            budget,
        }
    }

    pub fn follows(&self, claim: &Axiom, axioms: impl Iterator<Item = usize>) -> Result<bool> {
        let mut excerpt = Excerpt::new(&self.kb.terms);
        excerpt.kb.axioms = axioms.map(|position| excerpt.copy(&self.kb.axioms[position])).collect();
        let claim = excerpt.copy(claim);
        Ok(self.reasoner.follow(excerpt.kb, &[claim], &self.budget.unwatched())?[0])
    }

    /// Up to so many justifications, each as the positions of its axioms. There are none if the claim
    /// does not follow. Each further one is sought without one axiom of each earlier one.
    pub fn justify(&self, claim: &Axiom, max: usize) -> Result<Vec<Vec<usize>>> {
        let module = self.modules.around(&claim.split().1);
        let (mut found, mut tried, mut waiting) =
            (Vec::<Vec<usize>>::new(), HashSet::new(), VecDeque::from([Box::<[usize]>::default()]));
        let mut hopeless: Vec<Box<[usize]>> = Vec::new();
        while let Some(banned) = waiting.pop_front().filter(|_| found.len() < max) {
            self.budget.check()?;
            let is_banned = |position: &usize| banned.contains(position);
            if hopeless.iter().any(|fewer| fewer.iter().all(is_banned)) {
                continue;
            }
            if found.iter().all(|known| known.iter().any(is_banned)) {
                let rest = Vec::from_iter(module.iter().copied().filter(|position| !is_banned(position)));
                if !self.follows(claim, rest.iter().copied())? {
                    hopeless.push(banned);
                    continue;
                }
                found.push(self.as_argument(claim, self.minimise(claim, rest)?));
            }
            let branches = found.iter().find(|known| !known.iter().any(is_banned)).into_iter().flatten();
            waiting.extend(
                branches
                    .map(|&position| set(banned.iter().copied().chain([position])))
                    .filter(|more| tried.insert(more.clone())),
            );
        }
        found.sort_by_key(Vec::len);
        Ok(found)
    }

    /// Drops runs of axioms that are not needed, with ever shorter runs, the last axioms first.
    fn minimise(&self, claim: &Axiom, mut axioms: Vec<usize>) -> Result<Vec<usize>> {
        let mut run = axioms.len();
        loop {
            run = run.min(axioms.len()).div_ceil(2).max(1);
            for start in (0..axioms.len()).step_by(run).rev() {
                let end = axioms.len().min(start + run);
                if self.follows(claim, axioms[..start].iter().chain(&axioms[end..]).copied())? {
                    axioms.drain(start..end);
                }
            }
            if run == 1 {
                return Ok(axioms);
            }
        }
    }

    /// Starts at the subject of the claim, and goes on each time with an axiom that has just come to matter.
    fn as_argument(&self, claim: &Axiom, mut axioms: Vec<usize>) -> Vec<usize> {
        let mut excerpt = Excerpt::new(&self.kb.terms);
        let copies = Vec::from_iter(axioms.iter().map(|&position| excerpt.copy(&self.kb.axioms[position])));
        let subject = excerpt.copy(claim).split().1;
        let order = Modules::new(&excerpt.kb.terms, &copies, 0..copies.len()).around(&subject[..1]);
        let order = Vec::from_iter(order.into_iter().map(|place| axioms[place]));
        axioms.sort_by_key(|position| order.iter().position(|other| other == position).unwrap_or(usize::MAX));
        axioms
    }
}
