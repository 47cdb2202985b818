//! Arithmetic on data values, and the literals of what it gives.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Fault;
use super::families::{Number, Stratum, Width};
use super::value::{Datum, Value};
use crate::ontology::vocabulary::{OWL, XSD};

/// The largest numerator or denominator that is computed.
const MAX_BITS: u64 = 16_384;

/// A numerator and a positive denominator.
type Ratio = (BigInt, BigInt);

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    /// Folded over one or more operands if `is_variadic`, and else for two.
    Binary {
        exact: fn(Ratio, Ratio) -> Option<Ratio>,
        rounded: fn(f64, f64) -> f64,
        is_variadic: bool,
    },
    Unary {
        exact: fn(Ratio) -> Option<BigInt>,
        rounded: fn(f64) -> f64,
    },
    Sign(fn(bool) -> bool),
    Power,
    Transcendental(fn(f64) -> f64),
}

fn divide((a, b): Ratio, (c, d): Ratio) -> Option<Ratio> {
    (!c.is_zero()).then(|| (a * d * c.signum(), b * c.abs()))
}

fn round_half_to_even((a, b): Ratio) -> Option<BigInt> {
    let (nearest, rest) = (a * 2u8 + &b).div_mod_floor(&(b * 2u8));
    Some(if rest.is_zero() && nearest.is_odd() { nearest - 1 } else { nearest })
}

impl Operation {
    pub fn named(name: &str) -> Option<Self> {
        let binary = |exact, rounded, is_variadic| Self::Binary { exact, rounded, is_variadic };
        let unary = |exact, rounded| Self::Unary { exact, rounded };
        Some(match name {
            "add" => binary(|(a, b), (c, d)| Some((a * &d + c * &b, b * d)), |x, y| x + y, true),
            "subtract" => binary(|(a, b), (c, d)| Some((a * &d - c * &b, b * d)), |x, y| x - y, false),
            "multiply" => binary(|(a, b), (c, d)| Some((a * c, b * d)), |x, y| x * y, true),
            "divide" => binary(divide, |x, y| x / y, false),
            "integerDivide" => {
                binary(|x, y| divide(x, y).map(|(a, b)| (a / b, BigInt::one())), |x, y| (x / y).trunc(), false)
            }
            "mod" => binary(|(a, b), (c, d)| (!c.is_zero()).then(|| ((a * &d) % (c * &b), b * d)), |x, y| x % y, false),
            "floor" => unary(|(a, b)| Some(a.div_floor(&b)), f64::floor),
            "ceiling" => unary(|(a, b)| Some(Integer::div_ceil(&a, &b)), f64::ceil),
            "round" => unary(|(a, b)| Some((a * 2u8 + &b).div_floor(&(b * 2u8))), |x| (x + 0.5).floor()),
            "roundHalfToEven" => unary(round_half_to_even, f64::round_ties_even),
            "unaryPlus" => Self::Sign(|_| false),
            "unaryMinus" => Self::Sign(|_| true),
            "abs" => Self::Sign(|is_negative| is_negative),
            "pow" => Self::Power,
            "sin" => Self::Transcendental(f64::sin),
            "cos" => Self::Transcendental(f64::cos),
            "tan" => Self::Transcendental(f64::tan),
            _ => return None,
        })
    }

    pub fn apply(self, operands: &[Value]) -> Result<Option<Value>, Fault> {
        let ratios: Option<Vec<Ratio>> = operands.iter().map(as_ratio).collect();
        let is_exact = match (self, ratios.as_deref()) {
            (Self::Power, Some([_, exponent])) => exponent.1.is_one(),
            (Self::Transcendental(_), _) => false,
            _ => ratios.is_some(),
        };
        if !is_exact {
            let is_single =
                !operands.iter().any(|value| matches!(value.0, Datum::Float(Width::Double, _))) && ratios.is_none();
            let result =
                operands.iter().map(as_double).collect::<Option<Vec<_>>>().and_then(|operands| self.rounded(&operands));
            return Ok(result.map(|result| float(result, if is_single { Width::Single } else { Width::Double })));
        }
        let too_large = || Fault::Invalid(format!("a rule computes a number of more than {MAX_BITS} bits"));
        match self.exact(ratios.unwrap_or_default()).ok_or_else(too_large)? {
            Some((a, b)) if a.bits().max(b.bits()) > MAX_BITS => Err(too_large()),
            result => Ok(result.map(|(a, b)| Value(Datum::Number(Number::ratio(a, b))))),
        }
    }

    /// The outer `None` stands for a result that is too large to compute.
    fn exact(self, operands: Vec<Ratio>) -> Option<Option<Ratio>> {
        Some(match (self, &operands[..]) {
            (Self::Binary { exact, is_variadic, .. }, [first, rest @ ..]) if is_variadic || rest.len() == 1 => {
                rest.iter().cloned().try_fold(first.clone(), exact)
            }
            (Self::Unary { exact, .. }, [only]) => exact(only.clone()).map(|whole| (whole, BigInt::one())),
            (Self::Sign(flips), [(a, b)]) => Some((if flips(a.is_negative()) { -a } else { a.clone() }, b.clone())),
            (Self::Power, [(a, b), (exponent, _)]) => {
                let times = exponent
                    .abs()
                    .to_u32()
                    .filter(|&times| u64::from(times) * (a.bits().max(b.bits()) - 1) <= MAX_BITS)?;
                let power = (a.pow(times), b.pow(times));
                if exponent.is_negative() { divide((BigInt::one(), BigInt::one()), power) } else { Some(power) }
            }
            _ => None,
        })
    }

    fn rounded(self, operands: &[f64]) -> Option<f64> {
        match (self, operands) {
            (Self::Binary { rounded, is_variadic, .. }, _) if is_variadic || operands.len() == 2 => {
                operands.iter().copied().reduce(rounded)
            }
            (Self::Unary { rounded, .. } | Self::Transcendental(rounded), &[only]) => Some(rounded(only)),
            (Self::Sign(flips), &[only]) => Some(if flips(only.is_sign_negative()) { -only } else { only }),
            (Self::Power, &[base, exponent]) => Some(base.powf(exponent)),
            _ => None,
        }
    }
}

fn as_ratio(value: &Value) -> Option<Ratio> {
    if let Datum::Number(number) = &value.0 { Some(number.parts()) } else { None }
}

pub(super) fn as_double(value: &Value) -> Option<f64> {
    match value.0 {
        Datum::Float(width, position) => Some(width.value(position)),
        _ => as_ratio(value).and_then(|(a, b)| Some(a.to_f64()? / b.to_f64()?)),
    }
}

fn float(value: f64, width: Width) -> Value {
    Value(Datum::Float(width, width.position(value)))
}

pub(super) fn integer(value: usize) -> Value {
    Value(Datum::Number(Number::integer(value as i128)))
}

pub(super) fn compare(one: &Value, other: &Value) -> Option<Ordering> {
    match (&one.0, &other.0) {
        (Datum::Number(one), Datum::Number(other)) => Some(one.cmp(other)),
        _ => as_double(one)?.partial_cmp(&as_double(other)?),
    }
}

impl Value {
    /// A lexical form and its datatype, for the kinds of value that rules compute.
    pub(crate) fn literal(&self) -> Option<(String, String)> {
        let (lexical, datatype) = match &self.0 {
            Datum::Number(number) => return Some(numeral(number)),
            Datum::Float(Width::Single, _) => ((as_double(self)? as f32).to_string().replace("inf", "INF"), "float"),
            Datum::Float(Width::Double, _) => (as_double(self)?.to_string().replace("inf", "INF"), "double"),
            Datum::Text(text) => (text.string.to_string(), "string"),
            Datum::Uri(uri) => (uri.to_string(), "anyURI"),
            Datum::Boolean(truth) => (truth.to_string(), "boolean"),
            Datum::Binary(..) | Datum::Time(_) | Datum::Xml(_) => return None,
        };
        Some((lexical, [XSD, datatype].concat()))
    }
}

fn numeral(number: &Number) -> (String, String) {
    let (above, below) = number.parts();
    match number.stratum() {
        Stratum::Integer => (above.to_string(), [XSD, "integer"].concat()),
        Stratum::Terminating => {
            let places = below.bits() as usize;
            let digits =
                format!("{:0>1$}", (above.abs() * BigInt::from(10).pow(places as u32) / below).to_string(), places + 1);
            let (whole, fraction) = digits.split_at(digits.len() - places);
            (
                format!("{}{whole}.{}", if above.is_negative() { "-" } else { "" }, fraction.trim_end_matches('0')),
                [XSD, "decimal"].concat(),
            )
        }
        _ => (format!("{above}/{below}"), [OWL, "rational"].concat()),
    }
}
