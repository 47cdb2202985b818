//! The labels that questions are about. Nothing reads them, so they are not contexts and are not kept.
//!
//! They read only frozen contexts. A question that meets others is put off until they are saturated.

use super::Saturation;
use super::label::Mark;
use super::worker::Worker;
use crate::collections::Why;
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::dl::{Fact, Name};
use crate::parallel::Crew;

/// What a search says about the label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Branch {
    Closed,
    /// It stands for a model.
    Open,
    /// It is open, but met something that the rules do not handle.
    Doubtful,
}

/// A question that has to wait for contexts.
pub(super) enum Halt {
    Waiting,
    Failed(crate::error::Error),
}

impl From<crate::error::Error> for Halt {
    fn from(error: crate::error::Error) -> Self {
        Self::Failed(error)
    }
}

/// A worker whose label is built up name by name, so that questions can share a beginning.
pub(super) struct Root<'a> {
    pub worker: Worker<'a>,
    /// Each name, with the label as it was before.
    pub path: Vec<(Name, Mark)>,
}

impl Saturation {
    /// Answers each question, in parallel. Questions that are next to each other go to one thread.
    pub(super) fn answer<Q: Sync, A: Send>(
        &self,
        questions: &[Q],
        budget: &Budget,
        answer: impl Fn(&mut Root, &Q) -> Result<A, Halt> + Sync,
    ) -> Result<Vec<A>> {
        let mut crew = Crew::new(|| Root { worker: Worker::new(self, budget), path: Vec::new() });
        let mut attempt = |waiting: &[usize]| {
            let answers = crew.map(waiting, budget, |root, &position| match answer(root, &questions[position]) {
                Ok(answer) => Ok(Some(answer)),
                Err(Halt::Waiting) => Ok(None),
                Err(Halt::Failed(error)) => Err(error),
            })?;
            crew.members().for_each(|root| root.shorten(0));
            self.saturate(crew.members().flat_map(|root| root.worker.unstarted.drain(..)).collect(), budget)?;
            Ok::<_, crate::error::Error>(answers)
        };
        let mut waiting = Vec::from_iter(0..questions.len());
        let mut answers = attempt(&waiting)?;
        loop {
            waiting.retain(|&position| answers[position].is_none());
            if waiting.is_empty() {
                return Ok(answers.into_iter().flatten().collect());
            }
            waiting.iter().zip(attempt(&waiting)?).for_each(|(&position, answer)| answers[position] = answer);
        }
    }
}

impl Root<'_> {
    pub fn shorten(&mut self, length: usize) {
        if let Some(&(_, mark)) = self.path.get(length) {
            self.worker.cut_back(&mark);
            self.path.truncate(length);
        }
    }

    pub fn lengthen(&mut self, name: Name) -> Result<()> {
        self.path.push((name, self.worker.label.mark()));
        self.worker.derive(name.into(), Why::CERTAIN);
        self.worker.close()
    }

    /// Makes the label that of ⊤ and these names.
    pub fn start(&mut self, names: &[Name]) -> Result<()> {
        let names = [Name::TOP].into_iter().chain(names.iter().copied());
        let shared = self.path.iter().zip(names.clone()).take_while(|(step, name)| step.0 == *name).count();
        self.shorten(shared);
        names.skip(shared).try_for_each(|name| self.lengthen(name))
    }

    /// Searches for a branch that has the further facts, looks at it, and takes it all back.
    pub fn explore<T>(&mut self, further: &[Fact], look: impl FnOnce(&Worker, Branch) -> T) -> Result<T, Halt> {
        let worker = &mut self.worker;
        let mark = worker.label.mark();
        further.iter().for_each(|&fact| worker.derive(fact, Why::CERTAIN));
        let seen = match worker.search()? {
            false => Ok(look(worker, Branch::Closed)),
            true if worker.label.progress.provisional => Err(Halt::Waiting),
            true if worker.holds(worker.rules.doubt) => Ok(look(worker, Branch::Doubtful)),
            true => Ok(look(worker, Branch::Open)),
        };
        worker.drop_choices();
        worker.cut_back(&mark);
        seen
    }
}
