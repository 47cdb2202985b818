//! Saturating contexts in parallel, until none has anything left to learn.
//!
//! A context is run after its successors where possible, so most are frozen at once. One that read
//! a report which then grew is run again in the next wave.

use super::Saturation;
use super::asks::Wishes;
use super::contexts::{Context, ContextId, Live, Report};
use super::demand::Ask;
use super::label::Label;
use super::worker::Worker;
use crate::collections::Why;
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::dl::Fact;
use crate::ontology::set;
use crate::parallel::{Crew, lock};

struct Thread<'a> {
    worker: Worker<'a>,
    wishes: Wishes,
    started: Vec<ContextId>,
    next_wave: Vec<ContextId>,
}

impl Saturation {
    /// Freezes these contexts and all that they lead to. After an error, none is left half done.
    pub(super) fn saturate(&self, mut wave: Vec<ContextId>, budget: &Budget) -> Result<()> {
        let new = || Thread {
            worker: Worker::new(self, budget),
            wishes: Wishes::new(&self.clauses),
            started: Vec::new(),
            next_wave: Vec::new(),
        };
        let (mut crew, mut again, mut outcome) = (Crew::new(new), false, Ok(()));
        while !wave.is_empty() && outcome.is_ok() {
            wave.sort_unstable_by(|one, other| other.cmp(one));
            wave.dedup();
            outcome = crew.map(&wave, budget, |thread, &context| thread.descend(context, again)).map(drop);
            wave = crew.members().flat_map(|thread| thread.next_wave.drain(..)).collect();
            again = true;
        }
        for thread in crew.members() {
            budget.monitor.count("successor contexts", thread.started.len());
            for context in thread.started.iter().map(|&context| self.contexts.value(context)) {
                let mut live = lock(&context.live);
                if outcome.is_ok() { freeze(context, &mut live) } else { *live = None }
            }
        }
        outcome
    }
}

fn freeze(context: &Context, live: &mut Option<Box<Live>>) {
    if let Some(live) = live.take() {
        context.frozen.get_or_init(|| live.report);
    }
}

impl Thread<'_> {
    /// Runs the context if it has not been started, or `again`, and before it the successors that it finds.
    fn descend(&mut self, context: ContextId, again: bool) -> Result<()> {
        let mut stack = vec![(context, again)];
        while let Some((context, again)) = stack.pop() {
            let unstarted = self.run(context, again)?;
            stack.extend((!unstarted.is_empty()).then_some((context, true)));
            stack.extend(unstarted.into_iter().map(|successor| (successor, false)));
        }
        Ok(())
    }

    /// Returns the successors that must be started before the context can go on.
    fn run(&mut self, id: ContextId, again: bool) -> Result<Vec<ContextId>> {
        let context = self.worker.engine.contexts.value(id);
        let Some(label) = self.claim(id, context, again) else { return Ok(Vec::new()) };
        self.worker.resume(id, label);
        let is_open = self.worker.search()?;
        let unstarted = std::mem::take(&mut self.worker.unstarted);
        let demand = self.worker.rules.demand.as_ref().filter(|_| is_open && unstarted.is_empty());
        let asks = demand.map_or(Vec::new(), |demand| self.worker.asks(demand, &mut self.wishes));
        let mut guard = lock(&context.live);
        let Some(live) = guard.as_mut() else { unreachable!("a context stays live while it is claimed") };
        if self.worker.publish(is_open, asks, &mut live.report) {
            self.next_wave.append(&mut live.readers);
        }
        live.label = Some(self.worker.unload());
        if !is_open || unstarted.is_empty() && !self.worker.read_live_report {
            freeze(context, &mut guard);
            return Ok(Vec::new());
        }
        Ok(unstarted)
    }

    fn claim(&mut self, id: ContextId, context: &Context, again: bool) -> Option<Label> {
        match &mut *lock(&context.live) {
            _ if context.frozen.get().is_some() => None,
            Some(_) if !again => None,
            Some(live) => {
                self.next_wave.extend(live.label.is_none().then_some(id));
                live.label.take()
            }
            unstarted => {
                *unstarted = Some(Box::default());
                self.started.push(id);
                Some(Label::default())
            }
        }
    }
}

impl Worker<'_> {
    fn resume(&mut self, context: ContextId, label: Label) {
        self.load(label);
        (self.owner, self.read_live_report, self.label.progress.provisional) = (Some(context), false, false);
        if self.label.facts.is_empty() {
            // The roles come first, since they decide what is exported.
            let core = self.engine.contexts.set(context);
            core.iter().rev().chain(&[Fact::TOP]).for_each(|&fact| self.derive(fact, Why::CERTAIN));
        }
        (0..self.label.progress.read_links).for_each(|link| self.read_link(link));
    }

    /// Adds what the branch exports to the report, drops the choices, and tells if the report grew.
    fn publish(&mut self, is_open: bool, mut asks: Vec<Ask>, report: &mut Report) -> bool {
        let before = report.size();
        let (is_chosen, is_final) = (!self.choices.is_empty(), !self.label.progress.provisional);
        for &export in &self.label.exports {
            let is_doubt = export.effect == self.rules.doubt;
            match self.why(export.cause) {
                Why::CERTAIN if !is_chosen => report.certain.push(export.effect),
                why if why == Why::CERTAIN || is_doubt && is_final => add_new(&mut report.certain, export.effect),
                _ if is_final => add_new(&mut report.guesses, export),
                _ => {}
            }
        }
        if !asks.is_empty() {
            asks.extend(&report.asks);
            report.asks = set(asks);
        }
        report.certain.extend((!is_open).then_some(Fact::BOTTOM));
        self.drop_choices();
        self.label.exports.clear();
        before != report.size()
    }
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
