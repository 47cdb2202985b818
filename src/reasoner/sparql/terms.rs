//! Between RDF terms and the ontology's entities and literals.
//!
//! A table in a query cannot hold blank nodes, so an anonymous individual travels as a special IRI.

use oxrdf::{BlankNode, Literal, NamedNode, Term};
use spargebra::term::TermPattern;

use crate::ontology::{Entity, Kind, Ontology, Part};

/// The start of the IRIs of the classes that stand for the expressions of a query.
pub(super) const FRESH: &str = "urn:fl0wer:expression:";
const ANONYMOUS: &str = "urn:fl0wer:anonymous:";

pub(super) fn named(iri: &str) -> Term {
    NamedNode::new_unchecked(iri.strip_prefix("_:").map_or_else(|| iri.into(), |label| [ANONYMOUS, label].concat()))
        .into()
}

pub(super) fn restored(term: Term) -> Term {
    match &term {
        Term::NamedNode(node) if let Some(label) = node.as_str().strip_prefix(ANONYMOUS) => {
            BlankNode::new_unchecked(label).into()
        }
        _ => term,
    }
}

pub(super) fn constant(pattern: &TermPattern) -> Option<Term> {
    match pattern {
        TermPattern::NamedNode(node) => Some(node.clone().into()),
        TermPattern::Literal(literal) => Some(literal.clone().into()),
        TermPattern::BlankNode(_) | TermPattern::Variable(_) => None,
    }
}

impl Ontology {
    pub(super) fn term(&self, part: Part) -> Term {
        let terms = &self.kb.terms;
        let Part::Literal(literal) = part else {
            return named(
                terms.as_entity(part).map(|entity| self.names.iri(entity)).or(terms.iri_of(part)).unwrap_or_default(),
            );
        };
        let (literal, text) = (terms.literals[literal], |symbol| &terms.symbols[symbol]);
        Term::Literal(match literal.language {
            Some(language) => {
                Literal::new_language_tagged_literal_unchecked(text(literal.lexical), text(language).to_lowercase())
            }
            None => Literal::new_typed_literal(text(literal.lexical), NamedNode::new_unchecked(text(literal.datatype))),
        })
    }

    pub(super) fn entity_named(&self, kind: Kind, term: &Term) -> Option<Entity> {
        if let Term::NamedNode(node) = term { self.names.find(kind, node.as_str()) } else { None }
    }
}
