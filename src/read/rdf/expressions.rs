//! Nodes as class expressions, data ranges, properties, individuals and rule atoms.

use super::graph::Node;
use super::kinds::PropertyKind;
use super::{Fault, Mapped, Mapper, OrUnclear};
use crate::error::ReadError;
use crate::ontology::rdf::{ATOMS, CONNECTIVES, Mapping, RESTRICTIONS, Word};
use crate::ontology::{ConceptId, Keyword, MAX_NESTING, Part, Sort};
use crate::read::sink::{cardinality, too_deep};

/// Blank nodes may be shared, so a short file can stand for an expression of any size.
const MAX_SIZE: usize = 10_000_000;

/// The depth and the size of an expression, with shared parts counted each time.
#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    height: usize,
    size: usize,
}

pub(super) fn pick((_, for_objects, for_data): Mapping, is_data: bool) -> Keyword {
    if is_data { for_data } else { for_objects }
}

impl Mapper<'_, '_, '_> {
    pub fn part(&mut self, sort: Sort, node: Node) -> Mapped<Part> {
        let graph = self.graph;
        match (sort, graph.iri(node)) {
            (Sort::Literal | Sort::DataArgument, _) if node.is_literal() => Ok(self.sink.value(graph.value(node))),
            (Sort::Count, _) => cardinality(graph.lexical(node).or_unclear()?).map_err(Fault::Fatal),
            _ if node.is_literal() => Err(Fault::Unclear),
            (Sort::Atom, _) => self.atom(node),
            (Sort::Facet, _) => self.facet(node),
            (Sort::ObjectArgument | Sort::DataArgument, iri) if graph.is_a(node, Word::Variable) => {
                Ok(Part::Variable(self.sink.symbol(iri.unwrap_or(&format!("urn:swrl:var#v{}", node.0)))))
            }
            (Sort::Concept, Some(iri)) => self.class(node, iri),
            (Sort::Role | Sort::Data, Some(_)) if !self.may_be(node, sort) => Err(Fault::Unclear),
            (_, Some(iri)) => self.sink.named(sort, iri).or_unclear(),
            (Sort::Individual | Sort::ObjectArgument, None) => Ok(self.sink.anonymous(&format!("b{}", node.0))),
            (Sort::Concept | Sort::Range, None) => self.expression(node, sort == Sort::Range),
            (Sort::Role, None) => {
                let inverted =
                    graph.object(node, Word::InverseOf).filter(|&other| !graph.is_blank(other)).or_unclear()?;
                self.compose(Keyword::ObjectInverseOf, &[inverted])
            }
            _ => Err(Fault::Unclear),
        }
    }

    fn class(&mut self, node: Node, iri: &str) -> Mapped<Part> {
        if self.classes[node].is_none() && !self.kinds.is_data(self.graph, node) {
            let top = (node == Word::Resource.into()).then_some(Part::Concept(ConceptId::TOP));
            self.classes[node] = top.or_else(|| self.sink.named(Sort::Concept, iri));
        }
        self.classes[node].or_unclear()
    }

    fn may_be(&self, property: Node, sort: Sort) -> bool {
        self.kinds.of(property) != Some(if sort == Sort::Data { PropertyKind::Object } else { PropertyKind::Data })
    }

    /// Whether the property is used for data here, given a filler or a value if there is one.
    pub fn holds_data(&self, property: Node, filler: Option<Node>) -> bool {
        match self.kinds.of(property) {
            Some(PropertyKind::Data) => true,
            Some(PropertyKind::Object) => false,
            _ => filler.is_some_and(|filler| self.kinds.is_data(self.graph, filler)),
        }
    }

    pub fn parts(&mut self, keyword: Keyword, nodes: &[Node]) -> Mapped<Vec<Part>> {
        let shape = keyword.shape();
        nodes
            .iter()
            .enumerate()
            .map(|(position, &node)| self.part(shape.sort_at(position).or_unclear()?, node))
            .collect()
    }

    fn compose(&mut self, keyword: Keyword, nodes: &[Node]) -> Mapped<Part> {
        let parts = self.parts(keyword, nodes)?;
        self.sink.terms().compose(keyword, &parts).or_unclear()
    }

    pub fn list(&self, mut cell: Node) -> Mapped<Vec<Node>> {
        let (mut members, mut milestone) = (Vec::new(), cell);
        while cell != Word::Nil.into() {
            members.push(self.graph.object(cell, Word::First).or_unclear()?);
            cell = self.graph.object(cell, Word::Rest).or_unclear()?;
            // Brent's test for a cycle.
            if cell == milestone {
                return Err(Fault::Fatal(ReadError::new("this leads to an RDF list that runs in a circle")));
            }
            if members.len().is_power_of_two() {
                milestone = cell;
            }
        }
        Ok(members)
    }

    /// The expression that the node's triples describe. The node is blank, or is defined by them.
    pub fn expression(&mut self, node: Node, is_data: bool) -> Mapped<Part> {
        if !self.expressions.contains_key(&(node, is_data)) {
            self.explained.insert(node);
            self.expressions.insert((node, is_data), None);
            let measured = self.measured(node, is_data)?;
            self.expressions.insert((node, is_data), Some(measured));
        }
        let (part, Measure { height, size }) = self.expressions[&(node, is_data)].or_unclear()?;
        self.measure =
            Measure { height: self.measure.height.max(height), size: self.measure.size.saturating_add(size) };
        Ok(part)
    }

    fn measured(&mut self, node: Node, is_data: bool) -> Mapped<(Part, Measure)> {
        if self.depth == MAX_NESTING {
            return Err(Fault::Fatal(too_deep()));
        }
        let outer = std::mem::take(&mut self.measure);
        self.depth += 1;
        let part = self.described(node, is_data);
        self.depth -= 1;
        match (part?, std::mem::replace(&mut self.measure, outer)) {
            (_, Measure { height: MAX_NESTING.., .. }) => Err(Fault::Fatal(too_deep())),
            (_, Measure { size: MAX_SIZE.., .. }) => {
                Err(Fault::Fatal(ReadError::new(format!("an expression has more than the limit of {MAX_SIZE} parts"))))
            }
            (part, Measure { height, size }) => Ok((part, Measure { height: height + 1, size: size + 1 })),
        }
    }

    /// OWL 1 allows several descriptions on one node, such as a minimum and a maximum. All of them hold.
    fn described(&mut self, node: Node, is_data: bool) -> Mapped<Part> {
        let mut operands = Vec::new();
        for edge in self.graph.edges(node) {
            match edge.predicate.word() {
                Some(Word::OnDatatype) if is_data => operands.push(self.restricted_datatype(node, edge.object)?),
                Some(word) if !is_data && let Some(mapping) = word.mapping(&RESTRICTIONS) => {
                    operands.push(self.restriction(node, mapping, edge.object)?)
                }
                Some(word) if let Some(mapping) = word.mapping(&CONNECTIVES) => {
                    operands.push(self.connective(pick(mapping, is_data), edge.object)?)
                }
                _ => {}
            }
        }
        let fits = |operand: &Part| matches!(operand, Part::Range(_)) == is_data;
        let all =
            (!operands.is_empty() && operands.iter().all(fits)).then(|| pick(CONNECTIVES[0], is_data)).or_unclear()?;
        self.sink.terms().compose(all, &operands).or_unclear()
    }

    pub fn connective(&mut self, keyword: Keyword, object: Node) -> Mapped<Part> {
        let operands = if keyword.shape().more.is_some() { self.list(object)? } else { vec![object] };
        self.compose(keyword, &operands)
    }

    fn restricted_datatype(&mut self, node: Node, datatype: Node) -> Mapped<Part> {
        let facets = self.list(self.graph.object(node, Word::WithRestrictions).or_unclear()?)?;
        self.compose(Keyword::DatatypeRestriction, &[&[datatype], &facets[..]].concat())
    }

    fn facet(&mut self, node: Node) -> Mapped<Part> {
        let mut valued = self.graph.edges(node).iter().filter(|edge| edge.object.is_literal());
        let edge = valued.next().filter(|_| valued.next().is_none()).or_unclear()?;
        let Part::Literal(value) = self.part(Sort::Literal, edge.object)? else { return Err(Fault::Unclear) };
        self.explained.insert(node);
        Ok(Part::Facet(self.sink.symbol(self.graph.iri(edge.predicate).or_unclear()?), value))
    }

    fn restriction(&mut self, node: Node, mapping: Mapping, object: Node) -> Mapped<Part> {
        let graph = self.graph;
        let property = graph.object(node, Word::OnProperty).or_unclear()?;
        let qualifiers =
            Vec::from_iter(graph.objects(node, Word::OnClass).chain(graph.objects(node, Word::OnDataRange)));
        let (filler, nodes) = match mapping.0 {
            Word::HasSelf => {
                (None, matches!(graph.lexical(object), Some("true" | "1")).then(|| vec![property]).or_unclear()?)
            }
            Word::SomeValuesFrom | Word::AllValuesFrom | Word::HasValue => (Some(object), vec![property, object]),
            _ => (qualifiers.first().copied(), [vec![object, property], qualifiers].concat()),
        };
        self.compose(pick(mapping, self.holds_data(property, filler)), &nodes)
    }

    fn atom(&mut self, node: Node) -> Mapped<Part> {
        let graph = self.graph;
        let (_, keyword, slots) = ATOMS.into_iter().find(|atom| graph.is_a(node, atom.0)).or_unclear()?;
        let mut nodes = slots.iter().map(|&slot| graph.object(node, slot).or_unclear()).collect::<Mapped<Vec<_>>>()?;
        if keyword == Keyword::BuiltInAtom {
            nodes.extend(self.list(graph.object(node, Word::Arguments).or_unclear()?)?);
        }
        self.compose(keyword, &nodes)
    }
}
