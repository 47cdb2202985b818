//! Data values, each in a canonical form, so that being the same value is being equal.

use std::sync::Arc;

use super::families::{Encoding, Instant, Number, Text, Width, parse_xml};
use super::map::{Datatype, abbreviated};
use super::{Fault, quoted};

/// The longest numeral that is read. Exact arithmetic takes time quadratic in it.
const MAX_NUMERAL: usize = 10_000;

/// What a literal denotes. The order is arbitrary, and only serves to look values up.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Value(pub(super) Datum);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Datum {
    Number(Number),
    /// By its position among the values of that width.
    Float(Width, i64),
    Text(Text),
    Boolean(bool),
    Binary(Encoding, Arc<[u8]>),
    Uri(Arc<str>),
    Time(Instant),
    Xml(Arc<str>),
}

impl Value {
    /// The value of a literal. One with a language tag comes as its bare text and the tag.
    pub(crate) fn parse(lexical: &str, datatype: &str, language: Option<&str>) -> Result<Self, Fault> {
        let known = Datatype::named(datatype).ok_or(Fault::UnknownDatatype)?;
        let is_exact = matches!(known, Datatype::Numbers(_) | Datatype::Integers(..) | Datatype::Time { .. });
        if is_exact && lexical.len() > MAX_NUMERAL {
            return Err(Fault::Invalid(format!("{} is longer than {MAX_NUMERAL} characters", quoted(lexical))));
        }
        let datum = match language.filter(|tag| !tag.is_empty()) {
            Some(tag) => Text::new(lexical, tag).map(Datum::Text),
            None => read(lexical, known),
        };
        let invalid = || Fault::Invalid(format!("{} is not a valid {}", quoted(lexical), abbreviated(datatype)));
        datum.map(Self).ok_or_else(invalid)
    }
}

fn read(lexical: &str, datatype: Datatype) -> Option<Datum> {
    let trimmed = lexical.trim_ascii();
    match datatype {
        Datatype::Numbers(stratum) => Number::parse(trimmed, stratum).map(Datum::Number),
        Datatype::Integers(bounds) => bounds.parse(trimmed).map(Datum::Number),
        Datatype::Float(width) => width.parse(trimmed).map(|position| Datum::Float(width, position)),
        Datatype::Literal | Datatype::String => Text::new(lexical, "").map(Datum::Text),
        Datatype::Derived(derived) => {
            Text::new(lexical, "").filter(|_| derived.language().contains(lexical)).map(Datum::Text)
        }
        Datatype::PlainLiteral => {
            let (text, tag) = lexical.rsplit_once('@').unwrap_or((lexical, ""));
            Text::new(text, tag).map(Datum::Text)
        }
        Datatype::LangString => None,
        Datatype::Boolean => match trimmed {
            "true" | "1" => Some(Datum::Boolean(true)),
            "false" | "0" => Some(Datum::Boolean(false)),
            _ => None,
        },
        Datatype::Binary(encoding) => encoding.decode(trimmed).map(|bytes| Datum::Binary(encoding, bytes.into())),
        Datatype::Uri => Text::new(trimmed, "").map(|uri| Datum::Uri(uri.string)),
        Datatype::Time { needs_zone } => {
            Instant::parse(trimmed).filter(|instant| instant.has_zone() || !needs_zone).map(Datum::Time)
        }
        Datatype::Xml => parse_xml(lexical).map(|canonical| Datum::Xml(canonical.into())),
    }
}
