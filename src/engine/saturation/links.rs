//! The rules between a context and its successors.

use smallvec::SmallVec;

use super::contexts::{Guess, Report};
use super::demand::Ask;
use super::label::Link;
use super::worker::Worker;
use crate::collections::Why;
use crate::normalize::dl::{Count, Fact, Name};
use crate::parallel::lock;

pub(super) type Core = SmallVec<[Fact; 16]>;

impl<'a> Worker<'a> {
    pub fn core(&self, link: usize) -> &'a [Fact] {
        self.engine.contexts.set(self.label.links[link].target)
    }

    pub fn read_new_links(&mut self) -> bool {
        let links = self.label.progress.read_links..self.label.links.len();
        self.label.progress.read_links = links.end;
        links.map(|link| self.read_link(link)).count() > 0
    }

    pub fn read_link(&mut self, link: usize) {
        let Link { target, read, retired: None, .. } = self.label.links[link] else { return };
        let context = self.engine.contexts.value(target);
        if let Some(report) = context.frozen.get() {
            return self.read_report(link, report);
        }
        match (lock(&context.live).as_mut(), context.frozen.get()) {
            (_, Some(report)) => self.read_report(link, report),
            (Some(live), _) => {
                self.read_live_report = true;
                self.read_report(link, &live.report);
                live.readers.extend(self.owner.filter(|_| self.label.links[link].read != read));
            }
            (None, _) => {
                self.label.progress.provisional = true;
                self.unstarted.push(target);
            }
        }
    }

    /// ```text
    /// H ⊑ ∃R.K    K ⊑ A                     H ⊑ ∃R.K    K ⊑ ⊥
    /// ─────────────────  A ⊑ ∀S.B, R ⊑* S⁻    ─────────────────
    ///       H ⊑ B                                  H ⊑ ⊥
    /// ```
    #[inline]
    fn read_report(&mut self, link: usize, report: &Report) {
        let Link { read, why, .. } = &mut self.label.links[link];
        let [certain, guesses, asks] = read.replace(report.size()).unwrap_or_default();
        let (why, mut roles) = (*why, Core::new());
        if asks as usize != report.asks.len() {
            let first = self.label.progress.asking_link.get_or_insert(link);
            *first = link.min(*first);
        }
        for &fact in &report.certain[certain as usize..] {
            match self.rules.as_role(fact) {
                Some(_) => roles.push(fact),
                None => self.derive(fact, why),
            }
        }
        self.label.guesses.extend(report.guesses[guesses as usize..].iter().map(|&guess| (link, guess)));
        if !roles.is_empty() {
            self.extend_link(link, roles, why);
        }
    }

    /// Replaces the link by one whose target has these facts too.
    pub fn extend_link(&mut self, link: usize, mut core: Core, why: Why) {
        core.extend_from_slice(self.core(link));
        core.sort_unstable();
        core.dedup();
        let (target, old) = (self.engine.contexts.intern(&core), self.label.links[link]);
        self.label.retire(link);
        self.label.links.push(Link { target, why: self.reasons.both(old.why, why), read: None, retired: None, ..old });
    }

    /// ```text
    /// H ⊑ ∃R.K    H ⊑ A
    /// ─────────────────  A ⊑ ∀S.B, R ⊑* S
    ///  H ⊑ ∃R.(K ⊓ B)
    /// ```
    pub fn push_down(&mut self) -> bool {
        let (links, done) = (self.label.links.len(), self.label.progress);
        let first_asking = self.label.progress.asking_link.take().unwrap_or(links);
        for link in if self.label.pushes.is_empty() { first_asking } else { 0 }..links {
            let first = if link < done.pushed_links { done.pushes } else { 0 };
            if (first < self.label.pushes.len() || link >= first_asking) && self.label.links[link].retired.is_none() {
                self.push_along(link, first, link >= first_asking);
            }
        }
        self.label.progress.pushed_links = links;
        self.label.progress.pushes = self.label.pushes.len();
        self.label.links.len() > links
    }

    fn push_along(&mut self, link: usize, first: usize, may_ask: bool) {
        let (core, clauses) = (self.core(link), &self.engine.clauses);
        let (mut causes, mut fillers) = (Core::new(), Core::new());
        let mut add = |cause, filler| {
            if core.binary_search(&filler).is_err() {
                causes.push(cause);
                fillers.push(filler);
            }
        };
        for own in self.rules.roles(core) {
            let pushes = self.label.pushes[first..].iter().filter(|push| clauses.roles.is_below(own, push.role));
            pushes.for_each(|push| add(push.cause, push.filler));
        }
        if may_ask {
            self.with_asks(link, |asks| {
                let asked = asks.iter().map(|&ask| &clauses.universals[ask as usize]);
                asked
                    .filter(|asked| self.holds(asked.name.into()))
                    .for_each(|asked| add(asked.name.into(), asked.filler.into()));
            });
        }
        if !fillers.is_empty() {
            let why = self.why_all(causes);
            self.extend_link(link, fillers, why);
        }
    }

    /// Shows what the target of the link has asked for so far.
    pub fn with_asks(&self, link: usize, look: impl FnOnce(&[Ask])) {
        let context = self.engine.contexts.value(self.label.links[link].target);
        let live = context.frozen.get().is_none().then(|| lock(&context.live));
        let report = context.frozen.get().or_else(|| Some(&live.as_ref()?.as_ref()?.report));
        look(report.map_or(&[], |report| &report.asks));
    }

    /// Enforces one number restriction that has too many neighbours to count, if there is one.
    pub fn enforce_limits(&mut self) -> bool {
        if self.label.progress.limited_links == self.label.links.len() || self.rules.limits.is_empty() {
            return false;
        }
        let mut counted: SmallVec<[(Fact, usize, Count); 16]> = SmallVec::new();
        for (link, _) in self.label.live_links() {
            let limits = self.rules.roles(self.core(link)).flat_map(|role| &self.rules.limits[role]);
            counted.extend(limits.filter(|limit| self.holds(limit.0)).map(|&(fact, count)| (fact, link, count)));
        }
        counted.sort_unstable_by_key(|entry| (entry.0, entry.1));
        counted.dedup_by_key(|entry| (entry.0, entry.1));
        let before = (self.label.facts.len(), self.label.progress.time);
        self.label.progress.limited_links = self.label.links.len();
        for group in counted.chunk_by(|one, other| one.0 == other.0) {
            let links = group.iter().map(|entry| entry.1).filter(|&link| self.label.links[link].retired.is_none());
            self.enforce(group[0].0, group[0].2, &SmallVec::<[usize; 8]>::from_iter(links));
        }
        before != (self.label.facts.len(), self.label.progress.time)
    }

    fn enforce(&mut self, fact: Fact, limit: Count, links: &[usize]) {
        let counts_parent = self.holds(self.rules.via(limit.role.inverse()));
        let copies = || links.iter().map(|&link| u64::from(self.label.links[link].copies));
        if copies().sum::<u64>() + u64::from(counts_parent) <= limit.number.into() {
            return;
        }
        let is_beyond_merging = copies().any(|copies| copies > limit.number.into());
        let why = self.why(fact);
        let why = self.reasons.all(links.iter().map(|&link| self.label.links[link].why).chain([why]));
        match (limit.filler, limit.number) {
            (Name::TOP, _) if is_beyond_merging => self.clash(why),
            (Name::TOP, 1) if !counts_parent => self.merge(links, why),
            (Name::TOP, 1) if why == Why::CERTAIN => links.iter().for_each(|&link| self.merge_into_parent(link)),
            _ => self.derive(self.rules.doubt, why),
        }
    }

    /// ```text
    /// H ⊑ ∃R₁.K₁    H ⊑ ∃R₂.K₂    H ⊑ ≤1 S
    /// ────────────────────────────────────  R₁ ⊑* S, R₂ ⊑* S
    ///       H ⊑ ∃(R₁ ⊓ R₂).(K₁ ⊓ K₂)
    /// ```
    fn merge(&mut self, links: &[usize], why: Why) {
        let others = links[1..].iter().flat_map(|&link| self.core(link)).copied().collect();
        links[1..].iter().for_each(|&link| self.label.retire(link));
        self.extend_link(links[0], others, why);
    }

    /// ```text
    /// P ⊑ ∃Q.H    H ⊑ ∃R.K    H ⊑ ≤1 S
    /// ────────────────────────────────  Q⁻ ⊑* S, R ⊑* S
    ///    P ⊑ K    P ⊑ ∃(Q ⊓ R⁻).H
    /// ```
    fn merge_into_parent(&mut self, link: usize) {
        for &fact in self.core(link) {
            let effect = self.rules.as_role(fact).map_or(fact, |role| self.rules.via(role.inverse()));
            if effect == fact && self.rules.as_role(fact).is_none() || !self.holds(effect) {
                self.label.exports.push(Guess { cause: Fact::TOP, effect });
            }
        }
        self.label.retire(link);
    }
}
