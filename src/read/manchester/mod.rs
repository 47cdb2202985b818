//! Manchester syntax.

mod expression;
mod tokens;

use super::cursor::Cursor;
use super::sink::Sink;
use crate::error::{Error, NameError, Result};
use crate::ontology::{ConceptId, Ontology, Part, Sort};

/// Reads a class expression over the ontology's own names, as typed in a question.
pub(crate) fn class_expression(text: &str, ontology: &mut Ontology) -> Result<ConceptId> {
    let mut parser = Parser { cursor: Cursor::new(text), sink: &mut Sink::new(ontology, 0), depth: 0, unknown: None };
    let whole = parser.expression(Sort::Concept).and_then(|part| match (part, parser.cursor.peek()) {
        (Part::Concept(concept), None) => Ok(concept),
        _ => Err(parser.cursor.expected("`and`, `or` or the end of the expression")),
    });
    whole.map_err(|error| parser.unknown.map_or_else(|| error.in_file("class expression").into(), Error::Name))
}

struct Parser<'t, 's, 'o> {
    cursor: Cursor<'t>,
    sink: &'s mut Sink<'o>,
    depth: usize,
    /// The name that stopped the parser, if one did.
    unknown: Option<NameError>,
}
