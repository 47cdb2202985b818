//! The context structure: which context stands for each successor, and the waves that saturate them.
//!
//! The contexts of a wave run in parallel. Their messages are delivered between waves, in a fixed
//! order, so the structure does not depend on the number of threads.

use std::sync::Mutex;

use hashbrown::{HashMap, HashSet};

use super::context::{Context, Goal};
use super::links::{ContextId, Link, Message, Outbox, Request};
use super::literal::{Literal, Term};
use super::program::Program;
use crate::collections::IdVec;
use crate::error::Result;
use crate::monitor::Budget;
use crate::ontology::ClassId;
use crate::parallel::{Crew, lock};

/// The cores that the eager strategy may make for one function symbol.
const EAGER_CORES: u32 = 4096;

pub(super) struct Structure<'p> {
    program: &'p Program,
    contexts: IdVec<ContextId, Mutex<Context>>,
    by_core: HashMap<Vec<Literal>, ContextId>,
    cores_made: HashMap<Term, u32>,
    /// Only the latest edge of a successor is needed.
    edges: HashMap<Link, ContextId>,
    supposed: HashSet<(ContextId, Literal)>,
    waiting_roots: Vec<ContextId>,
    waiting_successors: Vec<ContextId>,
}

impl<'p> Structure<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (contexts, by_core, cores_made, edges, supposed, waiting_roots, waiting_successors) = Default::default();
        Self { program, contexts, by_core, cores_made, edges, supposed, waiting_roots, waiting_successors }
    }

    /// A context that answers for the class, and that is no successor.
    pub fn add_root(&mut self, class: ClassId, goal: Goal) -> ContextId {
        let context = Context::new(&[self.program.atom(class.into())], goal, self.program);
        let id = self.contexts.push(context.into());
        self.waiting_roots.push(id);
        id
    }

    pub fn subsumers(&self, root: ContextId) -> Vec<ClassId> {
        lock(&self.contexts[root]).subsumers(self.program)
    }

    /// Successors go first, so that roots get their reports in few and final pieces.
    pub fn saturate(&mut self, budget: &Budget) -> Result<()> {
        let mut crew = Crew::new(|| 0);
        loop {
            let waiting =
                if self.waiting_successors.is_empty() { &mut self.waiting_roots } else { &mut self.waiting_successors };
            let wave = crate::ontology::set(std::mem::take(waiting));
            if wave.is_empty() {
                budget.monitor.count("contexts of clauses", self.contexts.len());
                return Ok(());
            }
            let turn =
                |steps: &mut u32, &id: &ContextId| lock(&self.contexts[id]).saturate(self.program, budget, steps);
            for (&id, outbox) in wave.iter().zip(crew.map(&wave, budget, turn)?) {
                budget.check()?;
                self.deliver(id, outbox);
            }
        }
    }

    fn deliver(&mut self, sender: ContextId, outbox: Outbox) {
        outbox.requests.into_iter().for_each(|request| self.connect(sender, request));
        for (link, clause) in outbox.reports {
            if self.edges[&link] == sender {
                self.send(link.context, Message::Report(link.successor, clause));
            }
        }
    }

    fn send(&mut self, to: ContextId, message: Message) {
        let mut context = lock(&self.contexts[to]);
        if context.inbox.is_empty() {
            if context.goal == Goal::None { &mut self.waiting_successors } else { &mut self.waiting_roots }.push(to);
        }
        context.inbox.push(message);
    }

    /// Succ: adds the edge, and `A → A` for each possible atom `A` outside the core.
    fn connect(&mut self, context: ContextId, Request { successor, certain, possible }: Request) {
        let (link, core) = (Link { context, successor }, self.core(successor, certain));
        let target = *self.by_core.entry_ref(&core[..]).or_insert_with(|| {
            *self.cores_made.entry(successor).or_default() += 1;
            self.contexts.push(Context::new(&core, Goal::None, self.program).into())
        });
        if self.edges.insert(link, target) != Some(target) {
            self.send(target, Message::Adopt(link));
        }
        for atom in possible {
            if core.binary_search(&atom).is_err() && self.supposed.insert((target, atom)) {
                self.send(target, Message::Suppose(atom));
            }
        }
    }

    /// The eager strategy takes all certain atoms, which keeps clauses short but can make exponentially
    /// many contexts. Once a successor has had its share, the cautious one takes only the filler.
    fn core(&self, successor: Term, mut certain: Vec<Literal>) -> Vec<Literal> {
        let is_spent = self.cores_made.get(&successor).is_some_and(|&made| made >= EAGER_CORES);
        if is_spent && !self.by_core.contains_key(&certain) {
            certain.retain(|&atom| atom == self.program.atom(self.program.filler(successor)));
        }
        certain
    }
}
