//! Keywords, names and literals.

use std::borrow::Cow;

use super::Parser;
use crate::error::ReadError;
use crate::ontology::vocabulary::XSD;
use crate::ontology::{Kind, LiteralId, Part, Sort};
use crate::read::cursor::{Delimiters, Parsed, unescape};

pub(super) const DELIMITERS: Delimiters = Delimiters::new(b"()[]{},<>\"^=");

/// The datatypes that need no prefix.
const BARE_DATATYPES: [&str; 4] = ["integer", "decimal", "float", "string"];

impl<'t> Parser<'t, '_, '_> {
    pub fn peek_word(&self) -> &'t str {
        self.cursor.clone().word(&DELIMITERS)
    }

    pub fn eat_word(&mut self, keyword: &str) -> bool {
        let found = self.peek_word() == keyword;
        if found {
            self.cursor.word(&DELIMITERS);
        }
        found
    }

    /// A name as written: with its angle brackets, but without its quotes.
    pub fn name(&mut self, what: &str) -> Parsed<Cow<'t, str>> {
        let first = self.cursor.peek();
        let start = self.cursor.at;
        match first {
            Some(b'<') => self.cursor.full_iri().map(|_| self.cursor.text[start..self.cursor.at].into()),
            Some(b'\'') => Ok(unescape(self.cursor.quoted(b'\'')?, '\'')),
            _ if self.peek_word().is_empty() => Err(self.cursor.expected(what)),
            _ => Ok(self.cursor.word(&DELIMITERS).into()),
        }
    }

    /// The IRI of a name that is not an entity's.
    pub fn iri(&mut self) -> Parsed<String> {
        let name = self.name("an IRI")?;
        self.expand(&name).ok_or_else(|| {
            let error = ReadError::new(format!("the prefix of `{name}` is not declared"));
            self.cursor.fault(error, self.cursor.at - name.len())
        })
    }

    pub fn expand(&self, name: &str) -> Option<String> {
        match name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            Some(iri) => Some(iri.into()),
            None if BARE_DATATYPES.contains(&name) => Some([XSD, name].concat()),
            None => self.sink.ontology.prefixes.expand(name),
        }
    }

    pub fn entity(&mut self, kind: Kind) -> Parsed<Part> {
        let name = self.name(&format!("the name of some {}", kind.noun()))?;
        match self.sink.ontology.lookup(kind, &name) {
            Ok(entity) => Ok(self.sink.terms().entity_part(entity)),
            Err(unknown) => Err(ReadError::new(self.unknown.insert(unknown).to_string())),
        }
    }

    /// Whether the name is that of an entity of this kind.
    pub fn is(&self, kind: Kind, name: &str) -> bool {
        !self.sink.ontology.matches(kind, name).is_empty()
    }

    pub fn literal(&mut self) -> Parsed<LiteralId> {
        if self.cursor.peek() == Some(b'"') {
            let text = unescape(self.cursor.quoted(b'"')?, '"');
            let language = if self.cursor.eat(b'@') { self.cursor.word(&DELIMITERS) } else { "" };
            let datatype = self.cursor.eat_marks("^^").then(|| self.iri()).transpose()?;
            return Ok(self.sink.literal(&text, language, datatype.as_deref()));
        }
        let (lexical, datatype) =
            bare_literal(self.peek_word()).ok_or_else(|| self.cursor.expected(Sort::Literal.description()))?;
        self.cursor.word(&DELIMITERS);
        Ok(self.sink.literal(lexical, "", Some(&[XSD, datatype].concat())))
    }
}

/// The lexical form and the datatype of a number or a truth value without quotes.
fn bare_literal(word: &str) -> Option<(&str, &'static str)> {
    let is_number = |text: &str| text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    match word.strip_suffix(['f', 'F']) {
        Some(number) if is_number(number) => Some((number, "float")),
        _ if matches!(word, "true" | "false") => Some((word, "boolean")),
        _ if !is_number(word) => None,
        _ if word.contains(['e', 'E']) => Some((word, "double")),
        _ => Some((word, if word.contains('.') { "decimal" } else { "integer" })),
    }
}
