//! RDF/XML, Turtle and N-Triples, mapped to axioms after the W3C's "Mapping to RDF Graphs".
//!
//! Each triple is either the main triple of an axiom, a part of an expression or a list, or an
//! annotation. One with a reserved predicate that is none of these is reported as unread.

mod annotations;
mod axioms;
mod expressions;
mod graph;
mod kinds;
mod parse;

pub(super) use graph::Graph;
use graph::{Edge, Node};
use hashbrown::HashMap;
use kinds::Kinds;

use super::cursor::{Parsed, at_line};
use super::sink::{Sink, Value};
use super::xml::Document;
use crate::collections::{BitSet, IdVec};
use crate::error::ReadError;
use crate::ontology::rdf::{DECLARATIONS, Word};
use crate::ontology::{Annotation, Part, Statement};

pub(super) fn parse_xml(document: Document, base: &str, sink: &mut Sink) -> Parsed<Graph> {
    let graph = parse::xml(&document, base, sink.threads, &mut sink.document().prefixes)?.into_graph(document.text);
    declare(&graph, sink);
    Ok(graph)
}

/// Also gives the name of the syntax.
pub(super) fn parse_turtle(text: String, base: &str, sink: &mut Sink) -> Parsed<(&'static str, Graph)> {
    let (syntax, triples) = match parse::n_triples(&text, sink.threads) {
        Ok(triples) => ("N-Triples", triples),
        Err(_) => ("Turtle", parse::turtle(&text, base, &mut sink.document().prefixes)?),
    };
    let graph = triples.into_graph(text);
    declare(&graph, sink);
    Ok((syntax, graph))
}

/// Takes the header and the declarations, which other documents may need.
fn declare(graph: &Graph, sink: &mut Sink) {
    let mut headers = Vec::new();
    for (subject, Edge { predicate, object, line }) in graph.triples() {
        match (predicate.word(), object.word()) {
            (Some(Word::Imports), _) => {
                sink.document().imports.extend(graph.iri(object).or(graph.lexical(object)).map(String::from))
            }
            (Some(Word::Type), Some(Word::Ontology)) => headers.push((line, subject)),
            (Some(Word::Type), Some(word)) => {
                if let Some(((_, declared), iri)) =
                    DECLARATIONS.iter().find(|entry| entry.0 == word).zip(graph.iri(subject))
                {
                    sink.register(*declared, iri);
                }
            }
            _ => {}
        }
    }
    // OWL 1 types the ontologies that it refers to as well.
    headers.sort_by_key(|&(line, header)| (graph.edges(header).len() == 1, line));
    if let Some(&(_, header)) = headers.first() {
        let version = graph.object(header, Word::VersionIri).and_then(|version| graph.iri(version));
        (sink.document().iri, sink.document().version) = (graph.iri(header).map(Into::into), version.map(Into::into));
    }
}

pub(super) fn map(graph: &Graph, sink: &mut Sink) -> Parsed<()> {
    let mut mapper = Mapper {
        graph,
        kinds: Kinds::new(graph, sink),
        sink,
        classes: IdVec::filled(graph.node_count(), None),
        expressions: HashMap::new(),
        explained: BitSet::new(graph.node_count()),
        depth: 0,
        measure: expressions::Measure::default(),
        reifications: HashMap::new(),
        annotated: annotations::Annotated::default(),
    };
    mapper.run().map_err(|(line, error)| at_line(error, &graph.document, line))
}

/// Why some triples give nothing.
#[derive(Clone)]
enum Fault {
    /// They follow no known pattern, and are reported.
    Unclear,
    /// They end the reading.
    Fatal(ReadError),
}

type Mapped<T> = Result<T, Fault>;

trait OrUnclear<T> {
    fn or_unclear(self) -> Mapped<T>;
}

impl<T> OrUnclear<T> for Option<T> {
    fn or_unclear(self) -> Mapped<T> {
        self.ok_or(Fault::Unclear)
    }
}

struct Mapper<'g, 's, 'o> {
    graph: &'g Graph,
    sink: &'s mut Sink<'o>,
    kinds: Kinds,
    /// The class that each IRI has been interned as.
    classes: IdVec<Node, Option<Part>>,
    /// By a blank node and whether it is taken as data. `None` while it is being mapped, or if it failed.
    expressions: HashMap<(Node, bool), Option<(Part, expressions::Measure)>>,
    /// The nodes whose structural triples have been used or reported.
    explained: BitSet<Node>,
    depth: usize,
    /// Of the operands so far of the expression that is being mapped.
    measure: expressions::Measure,
    /// The `owl:Annotation` nodes, by the node whose annotation they annotate.
    reifications: HashMap<Node, Vec<Node>>,
    annotated: annotations::Annotated,
}

impl Mapper<'_, '_, '_> {
    fn run(&mut self) -> Result<(), (u32, ReadError)> {
        self.index_reifications();
        self.each_triple(Self::reified)?;
        self.each_triple(|mapper, subject, edge| {
            let statement = mapper.statement(subject, edge)?;
            statement.into_iter().try_for_each(|statement| mapper.emit(statement, subject, edge))
        })?;
        for (statement, line, annotations) in std::mem::take(&mut self.annotated).into_unmatched() {
            self.sink.state(statement, line, annotations);
        }
        self.each_triple(Self::leftover)
    }

    fn each_triple(&mut self, visit: impl Fn(&mut Self, Node, Edge) -> Mapped<()>) -> Result<(), (u32, ReadError)> {
        for (subject, edge) in self.graph.triples() {
            match visit(self, subject, edge) {
                Ok(()) => {}
                Err(Fault::Fatal(error)) => return Err((edge.line, error)),
                Err(Fault::Unclear) => {
                    let [subject, predicate, object] =
                        [subject, edge.predicate, edge.object].map(|node| self.show(node));
                    self.sink.unread(format!("{subject} {predicate} {object}"), edge.line);
                }
            }
        }
        Ok(())
    }

    fn emit(&mut self, statement: Statement, subject: Node, edge: Edge) -> Mapped<()> {
        let mut sets: Vec<Vec<Annotation>> = self.annotated.take(&statement);
        let own = if self.is_axiom_node(subject) { self.annotations_of(subject)? } else { Vec::new() };
        let last = sets.pop().unwrap_or(own);
        sets.into_iter().for_each(|annotations| self.sink.state(statement.clone(), edge.line, annotations));
        self.sink.state(statement, edge.line, last);
        Ok(())
    }

    fn show(&self, node: Node) -> String {
        match self.graph.value(node) {
            Value::Literal { lexical, .. } => format!("{lexical:?}"),
            Value::Name(_) if self.graph.is_blank(node) => "[...]".into(),
            Value::Name(iri) => format!("<{iri}>"),
        }
    }
}
