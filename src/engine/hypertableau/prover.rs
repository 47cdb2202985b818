//! Satisfiability tests, each on top of a pre-model of the assertions.
//!
//! Most tests fit that pre-model as it is. Only one that clashes with its choices starts again from
//! what was certain.

use super::graph::Graph;
use super::index::Index;
use super::memory::Memory;
use super::node::NodeId;
use super::search::{Outcome, Tableau};
use crate::collections::{Id, Why};
use crate::error::Result;
use crate::monitor::Budget;
use crate::normalize::dl::{Fact, Name};
use crate::ontology::{ClassId, IndividualId};

/// The work after which the first attempt gives way to one with or without individual reuse.
const FIRST_ATTEMPT: usize = 30_000;
const GROWTH: usize = 4;

#[derive(Clone, Default)]
pub(super) struct Base {
    model: Graph,
    /// The model as it was before its first choice, if it has one.
    certain: Option<Graph>,
}

/// Who a test is about.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    /// An element that has this name.
    Instance(Name),
    Individual(IndividualId),
}

/// The classes of the subject in a pre-model, each list sorted.
#[derive(Default)]
pub(super) struct Reading {
    /// Those that rest on no choice.
    pub known: Vec<ClassId>,
    pub possible: Vec<ClassId>,
}

pub(super) struct Prover<'a> {
    index: &'a Index,
    budget: &'a Budget,
    base: Base,
    memory: Memory,
    pub tests: usize,
}

impl Base {
    /// There is none if the assertions have no model.
    pub fn of_assertions(index: &Index, budget: &Budget) -> Result<Option<Self>> {
        let (mut model, mut memory, assertions) = (Graph::default(), Memory::default(), &index.clauses.assertions);
        let start = |tableau: &mut Tableau| {
            (0..assertions.individuals.max(1)).for_each(|_| _ = tableau.new_node(None));
            assertions.named.iter().for_each(|&named| tableau.graph.change(NodeId(named.0)).state.individual = Some(named));
            assertions.members.iter().for_each(|&(member, name)| _ = tableau.derive(NodeId(member.0), name.into(), Why::CERTAIN));
            assertions.edges.iter().for_each(|&(from, role, to)| tableau.connect(NodeId(from.0), role, NodeId(to.0), Why::CERTAIN));
            tableau.graph.equalities.extend(assertions.same.iter().map(|&(one, other)| (NodeId(one.0), NodeId(other.0), Why::CERTAIN)));
        };
        let limit = FIRST_ATTEMPT + 16 * assertions.individuals;
        if attempt(index, budget, &mut model, &mut memory, limit, start)?.0 != Outcome::Model {
            return Ok(None);
        }
        let certain = model.choices.first().map(|first| {
            let mut certain = model.clone();
            certain.undo(&first.mark);
            certain
        });
        Ok(Some(Self { model, certain }))
    }
}

/// Runs a search, with and without individual reuse in turn and with ever more patience.
fn attempt<T>(index: &Index, budget: &Budget, graph: &mut Graph, memory: &mut Memory, mut limit: usize, start: impl Fn(&mut Tableau) -> T) -> Result<(Outcome, T)> {
    let mark = graph.mark();
    loop {
        let mut tableau = Tableau { index, budget, reuses: memory.prefers_reuse, graph, memory, work: 0, steps: 0 };
        let started = start(&mut tableau);
        match tableau.run(limit)? {
            Outcome::TooMuchWork => graph.undo(&mark),
            outcome => return Ok((outcome, started)),
        }
        memory.prefers_reuse = !memory.prefers_reuse;
        limit = limit.saturating_mul(if memory.prefers_reuse { 1 } else { GROWTH });
    }
}

impl<'a> Prover<'a> {
    pub fn new(index: &'a Index, base: &Base, budget: &'a Budget) -> Self {
        Self { index, budget, base: base.clone(), memory: Memory::default(), tests: 0 }
    }

    /// Looks for a pre-model in which the subject has the further facts.
    pub fn test(&mut self, subject: Subject, further: &[Fact]) -> Result<Option<Reading>> {
        let start = |tableau: &mut Tableau| {
            let (node, why) = match subject {
                Subject::Individual(individual) => tableau.graph.find_individual(individual),
                Subject::Instance(name) => {
                    let node = tableau.new_node(None);
                    tableau.derive(node, name.into(), Why::CERTAIN);
                    (node, Why::CERTAIN)
                }
            };
            further.iter().for_each(|&fact| _ = tableau.derive(node, fact, why));
            if let Subject::Individual(individual) = subject { NodeId(individual.0) } else { node }
        };
        self.tests += 1;
        for graph in [&mut self.base.model].into_iter().chain(&mut self.base.certain) {
            let mark = graph.mark();
            let (outcome, node) = attempt(self.index, self.budget, graph, &mut self.memory, FIRST_ATTEMPT, start)?;
            let reading = (outcome == Outcome::Model).then(|| {
                self.memory.learn(graph, mark.size);
                read(self.index, graph, node)
            });
            graph.undo(&mark);
            if outcome != Outcome::Hindered {
                return Ok(reading);
            }
        }
        unreachable!("no choice hinders where none was made")
    }

    /// The classes of the individual in the pre-model of the assertions.
    pub fn read(&mut self, individual: IndividualId) -> Reading {
        read(self.index, &mut self.base.model, NodeId::new(individual.index()))
    }
}

fn read(index: &Index, graph: &mut Graph, node: NodeId) -> Reading {
    let (node, found) = graph.find(node);
    let mut reading = Reading::default();
    for &fact in graph[node].facts.iter().filter(|fact| !fact.is_negated()) {
        let is_known = found == Why::CERTAIN && graph[node].why(fact) == Some(Why::CERTAIN);
        let list = if is_known { &mut reading.known } else { &mut reading.possible };
        list.extend(index.clauses.as_class(Name(fact.subject())));
    }
    reading.known.sort_unstable();
    reading.possible.sort_unstable();
    reading
}
