//! What each IRI is: by the declarations of all documents, or failing that by how it is used.

use super::graph::{Edge, Graph, Node};
use crate::collections::{BitSet, Id, IdVec, Multimap};
use crate::ontology::rdf::{CHARACTERISTICS, CONNECTIVES, GROUPS, Word};
use crate::ontology::{Declared, Kind, MAX_NESTING};
use crate::read::sink::Sink;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PropertyKind {
    Object,
    Data,
    /// Declared both ways, so each use decides.
    Either,
    Annotation,
}

pub(super) struct Kinds {
    properties: IdVec<Node, Option<PropertyKind>>,
    datatypes: BitSet<Node>,
    structural_types: IdVec<Node, Option<Word>>,
}

impl Kinds {
    pub fn new(graph: &Graph, sink: &Sink) -> Self {
        let nodes = graph.node_count();
        let mut kinds = Self {
            properties: IdVec::filled(nodes, None),
            datatypes: BitSet::new(nodes),
            structural_types: IdVec::filled(nodes, None),
        };
        for (node, iri) in Node::up_to(nodes).filter_map(|node| Some((node, graph.iri(node)?))) {
            let is = |declared| sink.is(declared, iri);
            kinds.properties[node] =
                match (is(Declared::Entity(Kind::Property)), is(Declared::Entity(Kind::DataProperty))) {
                    (true, true) => Some(PropertyKind::Either),
                    (true, false) => Some(PropertyKind::Object),
                    (false, true) => Some(PropertyKind::Data),
                    (false, false) => is(Declared::AnnotationProperty).then_some(PropertyKind::Annotation),
                };
            if is(Declared::Datatype) {
                kinds.datatypes.insert(node);
            }
        }
        for (subject, edge) in graph.triples().filter(|(_, edge)| edge.predicate == Word::Type.into()) {
            use Word::*;
            let is_structural = |word: &Word| {
                word.mapping(&GROUPS).is_some()
                    || matches!(word, Ontology | Axiom | Annotation | NegativePropertyAssertion | Imp)
            };
            kinds.structural_types[subject] =
                kinds.structural_types[subject].or(edge.object.word().filter(is_structural));
        }
        kinds.infer(graph);
        kinds
    }

    pub fn of(&self, property: Node) -> Option<PropertyKind> {
        *self.properties.get(property)?
    }

    /// The type of a node that stands for the ontology, an axiom or an annotation.
    pub fn structural_type(&self, node: Node) -> Option<Word> {
        *self.structural_types.get(node)?
    }

    /// Whether the node is a literal, a datatype or a data range.
    pub fn is_data(&self, graph: &Graph, mut node: Node) -> bool {
        for _ in 0..MAX_NESTING {
            if !graph.is_blank(node) {
                return node.is_literal() || self.datatypes.contains(node);
            }
            let marked = |edge: &Edge| {
                matches!(edge.predicate.word(), Some(Word::OnDatatype | Word::DatatypeComplementOf))
                    || matches!(edge.object.word(), Some(Word::Datatype | Word::DataRange))
            };
            if graph.edges(node).iter().any(marked) {
                return true;
            }
            let Some(operands) = CONNECTIVES.iter().find_map(|mapping| graph.object(node, mapping.0)) else { break };
            node = graph.object(operands, Word::First).unwrap_or(operands);
        }
        false
    }

    /// Gives undeclared properties a kind: from the logical axioms that they are in, from related
    /// properties, and last, for those that only have axioms that fit both kinds, from their values.
    fn infer(&mut self, graph: &Graph) {
        let (mut related, mut logical) = (Vec::new(), Vec::new());
        for (subject, Edge { predicate, object, .. }) in graph.triples() {
            match (predicate.word(), object.word()) {
                (Some(Word::SubPropertyOf | Word::EquivalentProperty | Word::PropertyDisjointWith), _)
                    if !object.is_literal() =>
                {
                    related.extend([(subject, object), (object, subject)]);
                    logical.extend([subject, object]);
                }
                (Some(Word::Domain), _) | (Some(Word::Type), Some(Word::FunctionalProperty)) => logical.push(subject),
                (Some(Word::OnProperty), _) => {
                    logical.push(object);
                    let fillers =
                        [Word::SomeValuesFrom, Word::AllValuesFrom, Word::HasValue, Word::OnClass, Word::OnDataRange];
                    let filler = fillers.into_iter().find_map(|word| graph.object(subject, word));
                    filler.into_iter().for_each(|filler| self.assume_like(object, self.is_data(graph, filler)));
                }
                (Some(Word::Range), _) => self.assume_like(subject, self.is_data(graph, object)),
                (Some(Word::InverseOf), _) => {
                    [subject, object].into_iter().for_each(|node| self.assume_like(node, false))
                }
                (Some(Word::PropertyChainAxiom), _) => self.assume_like(subject, false),
                (Some(Word::Type), Some(Word::OntologyProperty)) => self.assume(subject, PropertyKind::Annotation),
                (Some(Word::Type), Some(word)) if word.mapping(&CHARACTERISTICS).is_some() => {
                    self.assume_like(subject, false)
                }
                _ => {}
            }
        }
        logical.retain(|&node| !node.is_literal() && self.of(node).is_none());
        if logical.is_empty() {
            return;
        }
        let related = Multimap::new(graph.node_count(), &related);
        self.spread(&related);
        let mut is_logical = BitSet::new(graph.node_count());
        logical.iter().for_each(|&node| _ = is_logical.insert(node));
        for (_, edge) in graph.triples().filter(|(_, edge)| is_logical.contains(edge.predicate)) {
            self.assume_like(edge.predicate, edge.object.is_literal());
        }
        self.spread(&related);
        logical.into_iter().for_each(|node| self.assume_like(node, false));
    }

    fn spread(&mut self, related: &Multimap<Node, Node>) {
        let mut waiting = Vec::from_iter(self.properties.iter().filter_map(|(node, kind)| Some((node, (*kind)?))));
        while let Some((node, kind)) = waiting.pop() {
            for &other in &related[node] {
                if self.of(other).is_none() {
                    self.assume(other, kind);
                    waiting.push((other, kind));
                }
            }
        }
    }

    fn assume_like(&mut self, property: Node, is_data: bool) {
        self.assume(property, if is_data { PropertyKind::Data } else { PropertyKind::Object });
    }

    fn assume(&mut self, property: Node, kind: PropertyKind) {
        if !property.is_literal() {
            self.properties[property].get_or_insert(kind);
        }
    }
}
