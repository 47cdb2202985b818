//! Keywords, names and literals.

use std::borrow::Cow;

use super::{Naming, Parser};
use crate::error::ReadError;
use crate::ontology::vocabulary::{OWL, XSD};
use crate::ontology::{Declared, Document, Kind, LiteralId, Part, Sort};
use crate::read::cursor::{Delimiters, Parsed, unescape};
use crate::read::sink::{Sink, Value};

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
            _ if self.peek_word().is_empty() || is_heading(self.peek_word()) => Err(self.cursor.expected(what)),
            _ => Ok(self.cursor.word(&DELIMITERS).into()),
        }
    }

    /// An IRI, or the label of an anonymous individual with its `_:`.
    pub fn iri(&mut self, what: &str) -> Parsed<String> {
        let start = self.cursor.peek().map_or(0, |_| self.cursor.at);
        let name = self.name(what)?;
        self.expand(&name)
            .ok_or_else(|| self.cursor.fault(ReadError::new(format!("the prefix of `{name}` is not declared")), start))
    }

    /// A name without a prefix takes the prefix `:`, or else the ontology's IRI.
    pub fn expand(&mut self, name: &str) -> Option<String> {
        if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Some(iri.into());
        }
        match (name, self.naming) {
            _ if name.starts_with("_:") => Some(name.into()),
            _ if BARE_DATATYPES.contains(&name) => Some([XSD, name].concat()),
            (_, Naming::Question) => self.sink.ontology.prefixes.expand(name),
            _ if name.contains(':') => self.sink.document().prefixes.expand(name),
            ("Thing" | "Nothing", _) => Some([OWL, name].concat()),
            _ => {
                let Document { prefixes, iri, .. } = self.sink.document();
                let own = || iri.as_ref().map(|iri| format!("{}#{name}", iri.trim_end_matches('#')));
                prefixes.expand(&format!(":{name}")).or_else(own)
            }
        }
    }

    pub fn entity(&mut self, kind: Kind) -> Parsed<Part> {
        let what = format!("the name of some {}", kind.noun());
        if self.naming == Naming::Document {
            let iri = self.iri(&what)?;
            return Ok(match iri.strip_prefix("_:") {
                Some(label) if kind == Kind::Individual => self.sink.anonymous(label),
                _ => self.sink.entity(kind, &iri),
            });
        }
        let name = self.name(&what)?;
        match self.sink.ontology.lookup(kind, &name) {
            Ok(entity) => Ok(self.sink.terms().entity_part(entity)),
            Err(unknown) => Err(ReadError::new(self.unknown.insert(unknown).to_string())),
        }
    }

    /// Whether the name that comes next is known as this.
    pub fn next_is(&mut self, declared: Declared) -> bool {
        if !matches!(self.cursor.peek(), Some(b'<' | b'\''))
            && (self.peek_word().is_empty() || is_heading(self.peek_word()))
        {
            return false;
        }
        let start = self.cursor.clone();
        let name = self.name("a name");
        self.cursor = start;
        name.is_ok_and(|name| match declared {
            Declared::Entity(kind) if self.naming == Naming::Question => {
                !self.sink.ontology.matches(kind, &name).is_empty()
            }
            _ => self.expand(&name).is_some_and(|iri| self.sink.is(declared, &iri)),
        })
    }

    pub fn literal_ahead(&mut self) -> bool {
        self.cursor.peek() == Some(b'"') || bare_literal(self.peek_word()).is_some()
    }

    /// Reads a literal or a name, and hands it on without interning it.
    pub fn with_value<T>(&mut self, take: impl FnOnce(&mut Sink, Value) -> T) -> Parsed<T> {
        let (lexical, language, datatype) = if self.cursor.peek() == Some(b'"') {
            let (lexical, language) = self.cursor.string(&DELIMITERS)?;
            (lexical, language, self.cursor.eat_marks("^^").then(|| self.iri("a datatype")).transpose()?)
        } else if let Some((lexical, datatype)) = bare_literal(self.peek_word()) {
            self.cursor.word(&DELIMITERS);
            (lexical.into(), "", Some([XSD, datatype].concat()))
        } else {
            return self.iri("a literal or a name").map(|name| take(self.sink, Value::Name(&name)));
        };
        Ok(take(self.sink, Value::Literal { lexical: &lexical, language, datatype: datatype.as_deref() }))
    }

    pub fn literal(&mut self) -> Parsed<LiteralId> {
        match self.literal_ahead().then(|| self.with_value(|sink, value| sink.value(value))).transpose()? {
            Some(Part::Literal(literal)) => Ok(literal),
            _ => Err(self.cursor.expected(Sort::Literal.description())),
        }
    }
}

/// A word such as `Class:` or `SubClassOf:`.
pub(super) fn is_heading(word: &str) -> bool {
    word.ends_with(':') && word.starts_with(|c: char| c.is_ascii_uppercase())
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
