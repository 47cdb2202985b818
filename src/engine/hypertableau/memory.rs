//! What one thread has learnt from its finished pre-models.
//!
//! The signature of a node whose subtree stays clear of nominals blocks in every later pre-model.
//! And a label that followed from a node's core alone is given at once to a later node with that
//! core, which is then blocked before it has any successors.

use hashbrown::{HashMap, HashSet};

use super::blocking::Status;
use super::graph::Graph;
use super::node::{NodeId, Print};
use super::search::Tableau;
use crate::collections::{BitSet, Id, Multimap, Why};
use crate::normalize::dl::{Fact, Name};

/// No more labels are kept once they hold this many facts.
const MAX_FACTS: usize = 1 << 25;

#[derive(Default)]
pub(super) struct Memory {
    signatures: HashSet<Print>,
    labels: HashMap<Print, Box<[Fact]>>,
    facts: usize,
    /// How often each disjunct led to a clash.
    pub failures: HashMap<Name, u32>,
    pub prefers_reuse: bool,
}

impl Memory {
    pub fn has_model(&self, signature: Print) -> bool {
        self.signatures.contains(&signature)
    }

    /// Learns from the nodes of a finished pre-model that were made for it.
    pub fn learn(&mut self, graph: &Graph, first: usize) {
        let (entangled, tainted) = (spread_upwards(graph, first, true), spread_upwards(graph, first, false));
        for node in (first..graph.size()).map(NodeId::new) {
            let (Status::Open(signature), place) = (graph.blocking.statuses[node], (node.index() - first) as u32) else { continue };
            if !entangled.contains(place) {
                self.signatures.insert(signature);
            }
            if !tainted.contains(place) && self.facts < MAX_FACTS && !graph[node].existentials.is_empty() {
                self.labels.entry(core(graph, node)).or_insert_with(|| {
                    let is_certain = |&&fact: &&Fact| !fact.is_negated() && graph[node].why(fact) == Some(Why::CERTAIN);
                    let label: Box<[Fact]> = graph[node].facts.iter().filter(is_certain).copied().collect();
                    self.facts += label.len();
                    label
                });
            }
        }
    }
}

/// The places, counted from `first`, of the nodes that meet a nominal, and of those above them. It
/// follows blocking too if that is asked for, and else takes in the nodes that are tainted.
fn spread_upwards(graph: &Graph, first: usize, follows_blocking: bool) -> BitSet<u32> {
    let place = |node: NodeId| node.index().checked_sub(first).map(u32::new);
    let (mut dependents, mut waiting) = (Vec::new(), Vec::new());
    for (own, node) in (first..graph.size()).map(NodeId::new).enumerate().map(|(own, node)| (own as u32, node)) {
        let state = graph[node].state;
        dependents.extend(state.parent.and_then(place).map(|parent| (own, parent)));
        let mut is_marked = graph[node].edges.iter().any(|edge| graph[edge.to].is_root() && (Some(edge.to) != state.parent || graph[edge.to].state.is_shared))
            || state.is_tainted && !follows_blocking;
        if let Status::BlockedBy(blocker) = graph.blocking.statuses[node] && follows_blocking {
            dependents.extend(place(blocker).map(|blocker| (blocker, own)));
            is_marked |= place(blocker).is_none();
        }
        waiting.extend(is_marked.then_some(own));
    }
    let (dependents, mut found) = (Multimap::new(graph.size() - first, &dependents), BitSet::new(graph.size() - first));
    while let Some(place) = waiting.pop() {
        if found.insert(place) {
            waiting.extend(&dependents[place]);
        }
    }
    found
}

fn core(graph: &Graph, node: NodeId) -> Print {
    let upwards = graph[node].state.parent.into_iter().flat_map(|parent| graph.edges_between(node, parent));
    let members = graph[node].core.iter().map(|fact| Print::of(0, fact.0)).chain(upwards.map(|edge| Print::of(1, edge.role.0)));
    members.fold(Print::default(), |sum, member| sum + member)
}

impl Tableau<'_> {
    /// Returns whether the node got anything new from the known label of its core.
    pub fn recall_label(&mut self, node: NodeId) -> bool {
        let Some(parent) = self.graph[node].state.parent else { return false };
        let core = core(self.graph, node);
        if std::mem::replace(&mut self.graph.change(node).state.offered, core) == core {
            return false;
        }
        let Some(label) = self.memory.labels.get(&core).cloned() else { return false };
        let own = &self.graph[node];
        let whys = own.core.iter().filter_map(|&fact| own.why(fact)).chain(self.graph.edges_between(node, parent).map(|edge| edge.why));
        let whys = Vec::from_iter(whys);
        let why = self.graph.reasons.all(whys);
        label.iter().filter(|&&fact| self.derive(node, fact, why)).count() > 0
    }
}
