//! The families of data values, which are pairwise disjoint, and the subsets that facets cut out.
//!
//! Each family can test a value, count its members, and list them if they are finitely many.

mod binary;
mod float;
mod number;
mod real;
mod text;
mod time;
mod xml;

pub(super) use binary::Encoding;
pub(super) use float::Width;
pub(super) use number::{Number, Stratum};
pub(super) use real::{Bounds, Numbers};
pub(super) use text::{Derived, Text, Texts};
pub(super) use time::{Instant, Times};
pub(super) use xml::parse_xml;

use super::languages::Language;
use super::line::{Lengths, Line};
use super::value::Datum;
use super::{Algebra, capped_sum};

/// A subset of each family.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Families {
    pub numbers: Numbers,
    /// By width.
    pub floats: [Line<i64>; 2],
    pub texts: Texts,
    pub booleans: bool,
    /// By encoding.
    pub binaries: [Lengths; 2],
    pub uris: Language,
    pub times: Times,
    pub xml: bool,
    /// The infinitely many values that are in no family, and that no literal denotes.
    pub others: bool,
}

impl Families {
    /// The strings, tagged or not, and the URIs whose characters are in the language.
    pub fn spelled(language: Language) -> Self {
        Self { texts: Texts::with_any_tag(&language), uris: language, ..Self::uniform(false) }
    }

    pub fn contains(&self, datum: &Datum) -> bool {
        match datum {
            Datum::Number(number) => self.numbers.contains(number),
            Datum::Float(width, position) => self.floats[*width as usize].contains(position),
            Datum::Text(text) => self.texts.contains(text),
            Datum::Boolean(_) => self.booleans,
            Datum::Binary(encoding, bytes) => self.binaries[*encoding as usize].contains(&(bytes.len() as u64)),
            Datum::Uri(uri) => self.uris.contains(uri),
            Datum::Time(instant) => self.times.contains(instant),
            Datum::Xml(_) => self.xml,
        }
    }

    pub fn count(&self, cap: u64) -> u64 {
        let sizes: [&dyn Fn() -> u64; 7] = [
            &|| if self.others || self.xml { cap } else { 2 * u64::from(self.booleans) },
            &|| self.numbers.count(cap),
            &|| capped_sum(Width::ALL.map(|width| width.count(&self.floats[width as usize])), cap),
            &|| capped_sum(self.binaries.iter().map(|lengths| lengths.count_sequences(256, cap)), cap),
            &|| self.times.count(cap),
            &|| self.texts.count(cap),
            &|| self.uris.count(cap),
        ];
        capped_sum(sizes.iter().map(|size| size()), cap)
    }

    /// The members of a finite set, unless one is a string too long to spell out.
    pub fn list(&self) -> Option<Vec<Datum>> {
        let mut found = Vec::from_iter(self.numbers.list().map(Datum::Number));
        for width in Width::ALL {
            found.extend(width.list(&self.floats[width as usize]).map(|position| Datum::Float(width, position)));
        }
        for encoding in [Encoding::Hex, Encoding::Base64] {
            found.extend(binary::list(&self.binaries[encoding as usize]).map(|bytes| Datum::Binary(encoding, bytes)));
        }
        found.extend([false, true].into_iter().filter(|_| self.booleans).map(Datum::Boolean));
        found.extend(self.times.list().map(Datum::Time));
        found.extend(self.texts.list()?.map(Datum::Text));
        found.extend(self.uris.list()?.into_iter().map(|uri| Datum::Uri(uri.into())));
        Some(found)
    }
}

impl Algebra for Families {
    fn uniform(is_full: bool) -> Self {
        Self {
            numbers: Algebra::uniform(is_full),
            floats: Algebra::uniform(is_full),
            texts: Algebra::uniform(is_full),
            booleans: is_full,
            binaries: Algebra::uniform(is_full),
            uris: Algebra::uniform(is_full),
            times: Algebra::uniform(is_full),
            xml: is_full,
            others: is_full,
        }
    }

    fn and(&self, other: &Self) -> Self {
        Self {
            numbers: self.numbers.and(&other.numbers),
            floats: self.floats.and(&other.floats),
            texts: self.texts.and(&other.texts),
            booleans: self.booleans && other.booleans,
            binaries: self.binaries.and(&other.binaries),
            uris: self.uris.and(&other.uris),
            times: self.times.and(&other.times),
            xml: self.xml && other.xml,
            others: self.others && other.others,
        }
    }

    fn not(&self) -> Self {
        Self {
            numbers: self.numbers.not(),
            floats: self.floats.not(),
            texts: self.texts.not(),
            booleans: !self.booleans,
            binaries: self.binaries.not(),
            uris: self.uris.not(),
            times: self.times.not(),
            xml: !self.xml,
            others: !self.others,
        }
    }
}
