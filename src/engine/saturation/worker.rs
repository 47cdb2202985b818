//! One thread's working memory, and the rules that stay inside a context.
//!
//! A worker holds one label at a time, with a bit for each of its facts. Reasons are recorded only
//! after a choice, so Horn input pays nothing for them.

use super::Saturation;
use super::contexts::{ContextId, Guess};
use super::label::{Label, Link, Mark, Push};
use super::rules::{Rule, Rules};
use super::search::Choice;
use crate::collections::{BitSet, IdVec, Reasons, Why};
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::dl::{Fact, Join, Name};

pub(super) struct Worker<'a> {
    pub engine: &'a Saturation,
    pub rules: &'a Rules,
    pub budget: &'a Budget,
    pub steps: u32,
    pub label: Label,
    holds: BitSet<Fact>,
    /// By the subject of a fact. Only what rests on a choice has an entry other than `CERTAIN`.
    whys: IdVec<u32, Why>,
    pub reasons: Reasons,
    pub choices: Vec<Choice>,
    /// The context whose label this is. A question's own label has none, and no parent.
    pub owner: Option<ContextId>,
    /// The successors that were met and have not been started.
    pub unstarted: Vec<ContextId>,
    /// Whether a report was read that may still grow.
    pub read_live_report: bool,
}

impl<'a> Worker<'a> {
    pub fn new(engine: &'a Saturation, budget: &'a Budget) -> Self {
        let rules = &engine.rules;
        let mut holds = BitSet::new(rules.fact_count());
        engine.clauses.everywhere.iter().for_each(|&fact| _ = holds.insert(fact));
        let (label, reasons, choices, unstarted) = Default::default();
        let whys = IdVec::filled(rules.fact_count() / 2, Why::CERTAIN);
        Self {
            engine,
            rules,
            budget,
            steps: 0,
            label,
            holds,
            whys,
            reasons,
            choices,
            owner: None,
            unstarted,
            read_live_report: false,
        }
    }

    pub fn load(&mut self, label: Label) {
        label.facts.iter().for_each(|&fact| _ = self.holds.insert(fact));
        self.label = label;
    }

    /// No choice may be open.
    pub fn unload(&mut self) -> Label {
        self.label.facts.iter().for_each(|&fact| self.holds.remove(fact));
        std::mem::take(&mut self.label)
    }

    pub fn cut_back(&mut self, mark: &Mark) {
        for &fact in &self.label.facts[mark.facts..] {
            self.holds.remove(fact);
            if !self.choices.is_empty() {
                self.whys[fact.subject()] = Why::CERTAIN;
            }
        }
        self.label.cut_back(mark);
    }

    #[inline]
    pub fn holds(&self, fact: Fact) -> bool {
        self.holds.contains(fact)
    }

    #[inline]
    pub fn why(&self, fact: Fact) -> Why {
        if self.choices.is_empty() { Why::CERTAIN } else { self.whys[fact.subject()] }
    }

    #[inline]
    pub fn derive(&mut self, fact: Fact, why: Why) {
        if self.holds(fact) {
            return;
        }
        if fact == Fact::BOTTOM || self.holds(fact.negation()) {
            let why = self.reasons.both(why, self.why(fact));
            return self.clash(why);
        }
        self.holds.insert(fact);
        self.label.facts.push(fact);
        if why != Why::CERTAIN {
            self.whys[fact.subject()] = why;
        }
    }

    pub fn clash(&mut self, why: Why) {
        self.label.progress.clash.get_or_insert(why);
    }

    /// Applies every rule that needs no choice, until there is a clash or nothing is left to do.
    /// Cheap rules go first, so that no successor is made for a core that is about to grow.
    pub fn close(&mut self) -> Result<()> {
        loop {
            self.budget.step(&mut self.steps)?;
            self.apply_local_rules();
            let is_waiting = self.label.progress.provisional && self.choices.is_empty();
            let goes_on = self.label.progress.clash.is_none()
                && (self.wake_conjunctions()
                    || self.read_new_links()
                    || !is_waiting && (self.enforce_limits() || self.push_down()));
            if !goes_on {
                return self.check_data();
            }
        }
    }

    fn apply_local_rules(&mut self) {
        let rules = self.rules;
        while let (Some(&fact), None) = (self.label.facts.get(self.label.progress.facts), self.label.progress.clash) {
            self.label.progress.facts += 1;
            if !fact.is_negated() {
                let why = self.why(fact);
                rules.triggered[fact.subject()].iter().for_each(|rule| self.apply(rule, fact, why));
            }
        }
    }

    #[inline]
    fn apply(&mut self, rule: &Rule, fact: Fact, why: Why) {
        match *rule {
            Rule::Implies(result) => self.derive(result, why),
            Rule::Joins(Join::With { other, result } | Join::Awaits { other, result }) if self.holds(other) => {
                self.join([fact, other, result])
            }
            Rule::Joins(Join::Awaits { other, result }) => self.label.awaiting.push([fact, other, result]),
            Rule::Joins(Join::Wakes) => self.label.progress.woken = true,
            Rule::Exports { via, effect } if self.owner.is_some() && self.holds(via) => {
                self.label.exports.push(Guess { cause: fact, effect });
            }

            Rule::Joins(Join::With { .. }) | Rule::Exports { .. } => {}
            Rule::Pushes { role, filler } => self.label.pushes.push(Push { cause: fact, role, filler }),
            Rule::Offers => self.label.progress.asking_link = Some(0),
            Rule::Generates(count) => {
                let target = self.engine.plain_successor(Name(fact.subject()), count);
                self.label.links.push(Link { target, copies: count.number, why, read: None, retired: None });
            }
            Rule::Limits => self.label.progress.limited_links = 0,
            Rule::Chooses => self.label.disjunctions.push(Name(fact.subject())),
            Rule::ConstrainsData => self.label.data.push(Name(fact.subject())),
        }
    }

    /// ```text
    /// H ⊑ A    H ⊑ B
    /// ──────────────  A ⊓ B ⊑ C
    ///     H ⊑ C
    /// ```
    #[inline]
    fn join(&mut self, [left, right, result]: [Fact; 3]) {
        if !self.holds(result) {
            let why = self.reasons.both(self.why(left), self.why(right));
            self.derive(result, why);
        }
    }

    fn wake_conjunctions(&mut self) -> bool {
        let woken = std::mem::take(&mut self.label.progress.woken);
        for position in 0..if woken { self.label.awaiting.len() } else { 0 } {
            if self.holds(self.label.awaiting[position][1]) {
                self.join(self.label.awaiting[position]);
            }
        }
        woken
    }

    fn check_data(&mut self) -> Result<()> {
        let Label { data, progress, .. } = &mut self.label;
        if progress.clash.is_some() || std::mem::replace(&mut progress.data, data.len()) == data.len() {
            return Ok(());
        }
        let is_certain = |name: Name| self.why(name.into()) == Why::CERTAIN;
        if let Some(names) = self.engine.clauses.data.conflict(&self.label.data, is_certain, self.budget)? {
            let why = self.why_all(names.into_iter().map(Fact::from));
            self.clash(why);
        }
        Ok(())
    }

    pub fn why_all(&mut self, facts: impl IntoIterator<Item = Fact>) -> Why {
        facts.into_iter().fold(Why::CERTAIN, |all, fact| self.reasons.both(all, self.why(fact)))
    }
}
