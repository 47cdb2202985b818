//! `xsd:dateTime` and `xsd:dateTimeStamp`.
//!
//! A value is a point on the time line with an offset or without one. The same point with another
//! offset is another value, though no facet tells the two apart. A value without an offset could be
//! in any zone, so it is before or after one with an offset only if more than 14 hours lie between.

use super::number::{Number, Stratum, is_digits};
use super::real::Cut;
use crate::datatypes::line::{Line, Side};
use crate::datatypes::{Algebra, capped_sum};

/// In minutes.
const MAX_OFFSET: i16 = 14 * 60;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::datatypes) struct Instant {
    /// Since a fixed day, in UTC if there is an offset.
    pub seconds: Number,
    offset: Option<i16>,
}

impl Instant {
    pub fn parse(text: &str) -> Option<Self> {
        let (date, time) = text.split_once('T')?;
        let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
        let offset = if zone.is_empty() { None } else { Some(parse_offset(zone)?) };
        let minutes = parse_days(date)? * 24 * 60 - i128::from(offset.unwrap_or(0));
        Some(Self { seconds: parse_seconds(time)?.plus(minutes * 60), offset })
    }

    pub fn has_zone(&self) -> bool {
        self.offset.is_some()
    }
}

fn two_digits(text: &str, greatest: i16) -> Option<i16> {
    text.parse().ok().filter(|&value| text.len() == 2 && is_digits(text) && value <= greatest)
}

fn parse_offset(zone: &str) -> Option<i16> {
    if zone == "Z" {
        return Some(0);
    }
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let minutes = two_digits(hours, 14)? * 60 + two_digits(minutes, 59)?;
    (minutes <= MAX_OFFSET).then_some(if zone.starts_with('-') { -minutes } else { minutes })
}

/// The number of a day of the proleptic Gregorian calendar, which has a year 0.
fn parse_days(date: &str) -> Option<i128> {
    let (rest, day) = date.rsplit_once('-')?;
    let (year, month) = rest.rsplit_once('-')?;
    let digits = year.strip_prefix('-').unwrap_or(year);
    if !is_digits(digits) || !(4..=30).contains(&digits.len()) || (digits.len() > 4 && digits.starts_with('0')) {
        return None;
    }
    let year: i128 = year.parse().ok()?;
    let leap_years_to = |year: i128| year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let february = 28 + (leap_years_to(year) - leap_years_to(year - 1)) as i16;
    let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = (two_digits(month, 12)? as usize).checked_sub(1)?;
    let day = two_digits(day, lengths[month]).filter(|&day| day > 0)?;
    Some((year - 2000) * 365 + leap_years_to(year - 1) + i128::from(lengths[..month].iter().sum::<i16>() + day))
}

/// The seconds since midnight, up to `24:00:00`.
fn parse_seconds(time: &str) -> Option<Number> {
    let (hours, rest) = time.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').filter(|_| !rest.ends_with('.'))?;
    two_digits(seconds.split('.').next()?, 59)?;
    let minutes = two_digits(hours, 24)? * 60 + two_digits(minutes, 59)?;
    let seconds = Number::parse(seconds, Stratum::Terminating)?.plus(i128::from(minutes) * 60);
    (seconds <= Number::integer(24 * 60 * 60)).then_some(seconds)
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::datatypes) struct Times {
    local: Line<Cut>,
    zoned: Line<Cut>,
}

impl Times {
    pub fn all(needs_zone: bool) -> Self {
        Self { local: Line::uniform(!needs_zone), zoned: Line::uniform(true) }
    }

    pub fn beyond(bound: &Instant, side: Side) -> Self {
        let margin = i128::from(if side.is_lower { MAX_OFFSET } else { -MAX_OFFSET }) * 60;
        let alike = Line::beyond(bound.seconds.clone(), side);
        let unlike = Line::beyond(bound.seconds.plus(margin), Side { is_inclusive: false, ..side });
        if bound.has_zone() { Self { local: unlike, zoned: alike } } else { Self { local: alike, zoned: unlike } }
    }

    pub fn contains(&self, instant: &Instant) -> bool {
        if instant.has_zone() { &self.zoned } else { &self.local }.has(&instant.seconds)
    }

    pub fn count(&self, cap: u64) -> u64 {
        let offsets = 2 * MAX_OFFSET as u64 + 1;
        capped_sum([self.local.count_dense(cap, |_| 1), self.zoned.count_dense(cap, |_| offsets)], cap)
    }

    pub fn list(&self) -> impl Iterator<Item = Instant> {
        let local = self.local.points().map(|point| (point, None));
        let zoned = self.zoned.points().flat_map(|point| (-MAX_OFFSET..=MAX_OFFSET).map(move |it| (point, Some(it))));
        local.chain(zoned).map(|(point, offset)| Instant { seconds: point.clone(), offset })
    }
}

impl Algebra for Times {
    fn uniform(is_full: bool) -> Self {
        Self { local: Line::uniform(is_full), zoned: Line::uniform(is_full) }
    }

    fn and(&self, other: &Self) -> Self {
        Self { local: self.local.and(&other.local), zoned: self.zoned.and(&other.zoned) }
    }

    fn not(&self) -> Self {
        Self { local: self.local.not(), zoned: self.zoned.not() }
    }
}
