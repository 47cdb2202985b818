//! Unions of intervals of an ordered type.

use std::cmp::Ordering;

use super::{Algebra, capped_sum};

/// Membership flips at each cut, so an interval has its lower end and lacks its upper end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Line<K> {
    starts_inside: bool,
    /// Strictly increasing.
    cuts: Vec<K>,
}

/// A bound of an ordering facet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub is_lower: bool,
    pub is_inclusive: bool,
}

impl Side {
    /// Whether the bound itself lies below the cut that it makes.
    pub fn cuts_after(self) -> bool {
        self.is_lower != self.is_inclusive
    }
}

impl<K: Ord + Clone> Line<K> {
    /// All from the cut upwards if it is a lower bound, and otherwise all below it.
    pub fn ray(cut: K, is_lower: bool) -> Self {
        Self { starts_inside: !is_lower, cuts: vec![cut] }
    }

    pub fn between(low: K, high: K) -> Self {
        Self { starts_inside: false, cuts: if low < high { vec![low, high] } else { Vec::new() } }
    }

    pub fn cuts(&self) -> &[K] {
        &self.cuts
    }

    pub fn is_empty(&self) -> bool {
        !self.starts_inside && self.cuts.is_empty()
    }

    pub fn contains(&self, point: &K) -> bool {
        self.contains_where(|cut| cut <= point)
    }

    /// Whether the point that has passed exactly these cuts is inside.
    pub fn contains_where(&self, has_passed: impl FnMut(&K) -> bool) -> bool {
        self.starts_inside != (self.cuts.partition_point(has_passed) % 2 == 1)
    }

    /// The ends of each interval, where it has them.
    pub fn intervals(&self) -> impl Iterator<Item = (Option<&K>, Option<&K>)> {
        let uppers = (usize::from(!self.starts_inside)..=self.cuts.len()).step_by(2);
        uppers.map(|upper| (upper.checked_sub(1).map(|lower| &self.cuts[lower]), self.cuts.get(upper)))
    }

    pub fn bounded_intervals(&self) -> impl Iterator<Item = (&K, &K)> {
        self.intervals().filter_map(|(low, high)| low.zip(high))
    }

    /// The size, given that of a bounded interval. The others are infinite.
    pub fn count(&self, cap: u64, size: impl Fn(&K, &K) -> u64) -> u64 {
        capped_sum(self.intervals().map(|(low, high)| low.zip(high).map_or(cap, |(low, high)| size(low, high))), cap)
    }
}

impl<K: Ord + Clone> Algebra for Line<K> {
    fn uniform(is_full: bool) -> Self {
        Self { starts_inside: is_full, cuts: Vec::new() }
    }

    fn and(&self, other: &Self) -> Self {
        let (mut left, mut right) = (self.cuts.iter().peekable(), other.cuts.iter().peekable());
        let (mut in_left, mut in_right) = (self.starts_inside, other.starts_inside);
        let mut both = Self::uniform(in_left && in_right);
        loop {
            let (cut, order) = match (left.peek(), right.peek()) {
                (Some(&first), Some(&second)) => (first.min(second), first.cmp(second)),
                (Some(&first), None) => (first, Ordering::Less),
                (None, Some(&second)) => (second, Ordering::Greater),
                (None, None) => return both,
            };
            let was_inside = in_left && in_right;
            in_left ^= left.next_if(|_| order.is_le()).is_some();
            in_right ^= right.next_if(|_| order.is_ge()).is_some();
            if was_inside != (in_left && in_right) {
                both.cuts.push(cut.clone());
            }
        }
    }

    fn not(&self) -> Self {
        Self { starts_inside: !self.starts_inside, cuts: self.cuts.clone() }
    }
}

/// The lengths that a sequence may have.
pub(super) type Lengths = Line<u64>;

impl Lengths {
    /// How many sequences over two or more symbols have one of the lengths.
    pub fn count_sequences(&self, symbols: u64, cap: u64) -> u64 {
        let of_length = |length: u64| symbols.saturating_pow(length.min(64) as u32);
        capped_sum(self.lengths().map(of_length), cap)
    }

    pub fn lengths(&self) -> impl Iterator<Item = u64> {
        self.intervals().flat_map(|(low, high)| *low.unwrap_or(&0)..*high.unwrap_or(&u64::MAX))
    }
}
