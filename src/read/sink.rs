//! The end of every reader: one document's way into the ontology.

use crate::error::ReadError;
use crate::ontology::{
    Axiom, Document, Kind, LiteralId, MAX_NESTING, Ontology, Origin, Part, Sort, Symbol, Terms, Unread,
};

/// Cardinalities stay well inside `u32`, so that engines may add to them.
const MAX_CARDINALITY: u32 = 1_000_000_000;

pub(super) struct Sink<'o> {
    pub ontology: &'o mut Ontology,
    document: u32,
}

impl<'o> Sink<'o> {
    pub fn new(ontology: &'o mut Ontology, document: usize) -> Self {
        Self { ontology, document: document as u32 }
    }

    pub fn document(&mut self) -> &mut Document {
        &mut self.ontology.documents[self.document as usize]
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.ontology.kb.terms
    }

    pub fn entity(&mut self, kind: Kind, iri: &str) -> Part {
        self.ontology.entity(kind, iri)
    }

    /// What a bare IRI, or a label that starts with `_:`, stands for where this sort is expected.
    pub fn named(&mut self, sort: Sort, iri: &str) -> Option<Part> {
        Some(match (sort, iri.strip_prefix("_:")) {
            (Sort::Individual | Sort::ObjectArgument, Some(label)) => self.anonymous(label),
            (Sort::Individual | Sort::ObjectArgument, None) => self.entity(Kind::Individual, iri),
            (Sort::Concept, None) => self.entity(Kind::Class, iri),
            (Sort::Role, None) => self.entity(Kind::Property, iri),
            (Sort::Data, None) => self.entity(Kind::DataProperty, iri),
            (Sort::Range, None) => Part::Range(self.terms().datatype(iri)),
            (Sort::Symbol, None) => Part::Symbol(self.symbol(iri)),
            _ => return None,
        })
    }

    pub fn symbol(&mut self, iri: &str) -> Symbol {
        self.terms().symbols.intern(iri)
    }

    pub fn literal(&mut self, lexical: &str, language: &str, datatype: Option<&str>) -> LiteralId {
        match datatype {
            Some(datatype) if language.is_empty() => self.terms().typed_literal(lexical, datatype),
            _ => self.terms().text_literal(lexical, language),
        }
    }

    /// The anonymous individual with this label. The same label in another document is another one.
    pub fn anonymous(&mut self, label: &str) -> Part {
        match self.document {
            0 => self.entity(Kind::Individual, &format!("_:{label}")),
            document => self.entity(Kind::Individual, &format!("_:import{document}-{label}")),
        }
    }

    pub fn add(&mut self, axiom: Axiom, line: u32) {
        self.ontology.add(axiom, Origin { document: self.document, line });
    }

    /// Records logical content that could not be understood.
    pub fn unread(&mut self, text: String, line: u32) {
        self.ontology.unread.push(Unread { origin: Origin { document: self.document, line }, text });
    }
}

pub(super) fn cardinality(digits: &str) -> Result<Part, ReadError> {
    let digits = digits.strip_prefix('+').unwrap_or(digits);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(ReadError::new("expected a cardinality: a whole number, 0 or more"));
    }
    let count = digits.parse().ok().filter(|&count| count <= MAX_CARDINALITY);
    count
        .map(Part::Count)
        .ok_or_else(|| ReadError::new(format!("the cardinality is above the limit of {MAX_CARDINALITY}")))
}

pub(super) fn too_deep() -> ReadError {
    ReadError::new(format!("expressions are nested deeper than the limit of {MAX_NESTING} levels"))
}
