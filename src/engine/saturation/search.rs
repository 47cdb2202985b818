//! The satisfiability procedure CSAT, on the local branch of one context.
//!
//! Every choice assumes one fact. After a clash the search jumps back to the last choice that the
//! clash rests on, and goes on with the negation of its fact.

use super::contexts::Guess;
use super::label::Mark;
use super::worker::Worker;
use crate::collections::Why;
use crate::error::Result;
use crate::normalize::dl::{Fact, Meaning, Name};

pub(super) struct Choice {
    assumed: Fact,
    mark: Mark,
    reasons: usize,
}

impl Worker<'_> {
    /// Whether the label has an open branch. If so, the label is left on it.
    pub fn search(&mut self) -> Result<bool> {
        loop {
            self.close()?;
            let progress = self.label.progress;
            match progress.clash {
                Some(why) if !self.jump_back(why) => return Ok(false),
                Some(_) => {}
                None if progress.provisional && self.choices.is_empty() => return Ok(true),
                None if !(self.settle_disjunction() || self.settle_guess()) => return Ok(true),
                None => {}
            }
        }
    }

    /// Goes back to what was derived before the first choice.
    pub fn drop_choices(&mut self) {
        if !self.choices.is_empty() {
            self.undo(0);
        }
    }

    fn undo(&mut self, level: usize) -> Fact {
        let Choice { assumed, mark, reasons } = self.choices[level];
        self.cut_back(&mark);
        self.choices.truncate(level);
        self.reasons.truncate(reasons);
        assumed
    }

    fn assume(&mut self, fact: Fact) {
        self.choices.push(Choice { assumed: fact, mark: self.label.mark(), reasons: self.reasons.len() });
        let why = self.reasons.choice(self.choices.len() - 1);
        self.derive(fact, why);
    }

    fn jump_back(&mut self, clash: Why) -> bool {
        let mut culprits = self.reasons.choices(clash);
        let Some((level, _)) = culprits.pop() else {
            self.drop_choices();
            self.clash(Why::CERTAIN);
            return false;
        };
        let refuted = self.undo(level);
        let why = self.reasons.all(culprits.into_iter().map(|culprit| culprit.1));
        self.derive(refuted.negation(), why);
        true
    }

    /// Takes a step on the first disjunction that does not hold yet.
    ///
    /// ```text
    ///    H ⊑ A ⊔ B
    /// ───────────────
    /// H ⊑ A  |  H ⊑ B
    /// ```
    fn settle_disjunction(&mut self) -> bool {
        while let Some(&name) = self.label.disjunctions.get(self.label.progress.disjunctions) {
            if let Meaning::Or(disjuncts) = &self.engine.clauses.meanings[name]
                && !disjuncts.iter().any(|&disjunct| self.holds(disjunct.into()))
            {
                self.pick_disjunct(name, disjuncts);
                return true;
            }
            self.label.progress.disjunctions += 1;
        }
        false
    }

    fn pick_disjunct(&mut self, name: Name, disjuncts: &[Name]) {
        let facts = disjuncts.iter().map(|&disjunct| Fact::from(disjunct));
        let mut open = facts.clone().filter(|fact| !self.holds(fact.negation()));
        match (open.next(), open.next()) {
            (Some(first), Some(_)) => self.assume(first),
            (last, _) => {
                let why = self.why_all(facts.chain([name.into()]));
                self.derive(last.unwrap_or(Fact::BOTTOM), why);
            }
        }
    }

    /// Takes a step on the first guess of a successor that is not met yet.
    ///
    /// ```text
    ///     H ⊑ ∃R.K    K ⊑ A
    /// ──────────────────────────  A ⊑ ∀S.B, R ⊑* S⁻
    /// H ⊑ B  |  H ⊑ ∃R.(K ⊓ ¬A)
    /// ```
    fn settle_guess(&mut self) -> bool {
        while let Some(&(link, Guess { cause, effect })) = self.label.guesses.get(self.label.progress.guesses) {
            if self.label.links[link].retired.is_some() || self.holds(effect) {
                self.label.progress.guesses += 1;
                continue;
            }
            if self.holds(effect.negation()) {
                self.extend_link(link, [cause.negation()][..].into(), self.why(effect));
            } else {
                self.assume(effect);
            }
            return true;
        }
        false
    }
}
