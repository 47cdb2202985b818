//! The SWRL built-ins for comparison, arithmetic and strings.
//!
//! A built-in does not hold of values that it is not defined for. Arithmetic is exact unless a
//! floating-point number takes part.

use std::cmp::Ordering;

use regex::Regex;

use super::Fault;
use super::arithmetic::{self, Operation};
use super::families::Text;
use super::value::{Datum, Value};
use crate::ontology::vocabulary::SWRLB;

/// The longest string that is computed.
const MAX_STRING: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BuiltIn(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Comparison(fn(Option<Ordering>) -> bool),
    StringTest(fn(&[&str]) -> Option<bool>),
    Arithmetic(Operation),
    /// From the arguments after the first, the values of the first.
    Function(fn(&[Value]) -> Option<Vec<Value>>),
}

impl BuiltIn {
    pub(crate) fn named(iri: &str) -> Option<Self> {
        let name = iri.strip_prefix(SWRLB)?;
        comparison(name).or_else(|| Operation::named(name).map(Kind::Arithmetic)).or_else(|| on_strings(name)).map(Self)
    }

    /// Whether the first argument can be computed from the others.
    pub(crate) fn is_function(self) -> bool {
        matches!(self.0, Kind::Arithmetic(_) | Kind::Function(_))
    }

    /// The values of the first argument, given the others. It fails if one would be too large.
    pub(crate) fn results(self, others: &[Value]) -> Result<Vec<Value>, Fault> {
        let results = match self.0 {
            Kind::Arithmetic(operation) => Vec::from_iter(operation.apply(others)?),
            Kind::Function(function) => function(others).unwrap_or_default(),
            Kind::Comparison(_) | Kind::StringTest(_) => Vec::new(),
        };
        match results.iter().filter_map(string).any(|text| text.len() > MAX_STRING) {
            true => Err(Fault::Invalid(format!("a rule computes a string of more than {MAX_STRING} bytes"))),
            false => Ok(results),
        }
    }

    pub(crate) fn holds(self, arguments: &[Value]) -> Result<bool, Fault> {
        Ok(match (self.0, arguments) {
            (Kind::Comparison(accepts), [one, other]) => accepts(compare(one, other)),
            (Kind::StringTest(test), _) => strings(arguments).and_then(|strings| test(&strings)) == Some(true),
            (_, [first, others @ ..]) => {
                self.results(others)?.iter().any(|result| compare(result, first) == Some(Ordering::Equal))
            }
            (_, []) => false,
        })
    }
}

fn comparison(name: &str) -> Option<Kind> {
    Some(Kind::Comparison(match name {
        "equal" => |order| order.is_some_and(Ordering::is_eq),
        "notEqual" => |order| order.is_none_or(Ordering::is_ne),
        "lessThan" => |order| order.is_some_and(Ordering::is_lt),
        "lessThanOrEqual" => |order| order.is_some_and(Ordering::is_le),
        "greaterThan" => |order| order.is_some_and(Ordering::is_gt),
        "greaterThanOrEqual" => |order| order.is_some_and(Ordering::is_ge),
        _ => return None,
    }))
}

fn compare(one: &Value, other: &Value) -> Option<Ordering> {
    match (&one.0, &other.0) {
        (Datum::Number(_) | Datum::Float(..), _) => arithmetic::compare(one, other),
        (Datum::Text(one), Datum::Text(other)) if one.tag == other.tag => Some(one.string.cmp(&other.string)),
        (Datum::Time(one), Datum::Time(other)) => Some(one.seconds.cmp(&other.seconds)),
        (Datum::Boolean(one), Datum::Boolean(other)) => Some(one.cmp(other)),
        _ => (one == other).then_some(Ordering::Equal),
    }
}

fn string(value: &Value) -> Option<&str> {
    match &value.0 {
        Datum::Text(text) => Some(&text.string),
        Datum::Uri(uri) => Some(uri),
        _ => None,
    }
}

fn strings(values: &[Value]) -> Option<Vec<&str>> {
    values.iter().map(string).collect()
}

fn fixed<const N: usize>(values: &[Value]) -> Option<[&str; N]> {
    strings(values)?.try_into().ok()
}

fn texts<T: AsRef<str>>(strings: impl IntoIterator<Item = T>) -> Option<Vec<Value>> {
    strings.into_iter().map(|string| Some(Value(Datum::Text(Text::new(string.as_ref(), "")?)))).collect()
}

fn pair<'s>(strings: &[&'s str]) -> Option<(&'s str, &'s str)> {
    if let [one, other] = *strings { Some((one, other)) } else { None }
}

/// A pattern, and perhaps its flags.
fn pattern(parts: &[&str]) -> Option<Regex> {
    match *parts {
        [pattern] | [pattern, ""] => Regex::new(pattern).ok(),
        [pattern, flags] => Regex::new(&format!("(?{flags}){pattern}")).ok(),
        _ => None,
    }
}

fn on_strings(name: &str) -> Option<Kind> {
    use Kind::{Function, StringTest};
    Some(match name {
        "contains" => StringTest(|strings| pair(strings).map(|(text, part)| text.contains(part))),
        "containsIgnoreCase" => {
            StringTest(|strings| pair(strings).map(|(text, part)| text.to_lowercase().contains(&part.to_lowercase())))
        }
        "stringEqualIgnoreCase" => {
            StringTest(|strings| pair(strings).map(|(one, other)| one.to_lowercase() == other.to_lowercase()))
        }
        "startsWith" => StringTest(|strings| pair(strings).map(|(text, part)| text.starts_with(part))),
        "endsWith" => StringTest(|strings| pair(strings).map(|(text, part)| text.ends_with(part))),
        "matches" => StringTest(|strings| Some(pattern(strings.get(1..)?)?.is_match(strings[0]))),
        "stringConcat" => Function(|values| {
            texts([values.iter().map(|value| Some(value.literal()?.0)).collect::<Option<String>>()?])
        }),
        "stringLength" => {
            Function(|values| fixed(values).map(|[text]| vec![arithmetic::integer(text.chars().count())]))
        }
        "upperCase" => Function(|values| texts(fixed::<1>(values)?.map(str::to_uppercase))),
        "lowerCase" => Function(|values| texts(fixed::<1>(values)?.map(str::to_lowercase))),
        "normalizeSpace" => Function(|values| {
            texts(fixed::<1>(values)?.map(|text| Vec::from_iter(text.split_ascii_whitespace()).join(" ")))
        }),
        "substringBefore" => Function(|values| {
            fixed(values).and_then(|[text, mark]| texts([text.split_once(mark).unwrap_or_default().0]))
        }),
        "substringAfter" => Function(|values| {
            fixed(values).and_then(|[text, mark]| texts([text.split_once(mark).unwrap_or_default().1]))
        }),
        "substring" => Function(substring),
        "translate" => Function(translate),
        "replace" => Function(|values| {
            fixed(values).and_then(|[text, old, new]| texts([pattern(&[old])?.replace_all(text, new)]))
        }),
        "tokenize" => {
            Function(|values| strings(values).and_then(|strings| texts(pattern(strings.get(1..)?)?.split(strings[0]))))
        }
        "booleanNot" => Function(|values| match values {
            [Value(Datum::Boolean(truth))] => Some(vec![Value(Datum::Boolean(!truth))]),
            _ => None,
        }),
        _ => return None,
    })
}

/// Positions count from 1, as in XPath.
fn substring(values: &[Value]) -> Option<Vec<Value>> {
    let number = |value| Some((arithmetic::as_double(value)? + 0.5).floor());
    let (text, start, length) = match values {
        [text, start] => (text, number(start)?, f64::INFINITY),
        [text, start, length] => (text, number(start)?, number(length)?),
        _ => return None,
    };
    let kept =
        string(text)?.chars().zip(1..).filter(|&(_, position)| (start..start + length).contains(&f64::from(position)));
    texts([String::from_iter(kept.map(|entry| entry.0))])
}

fn translate(values: &[Value]) -> Option<Vec<Value>> {
    let [text, old, new] = fixed(values)?;
    texts([String::from_iter(
        text.chars().filter_map(|c| old.chars().position(|old| old == c).map_or(Some(c), |at| new.chars().nth(at))),
    )])
}
