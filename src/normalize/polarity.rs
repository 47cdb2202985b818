//! Which side of an inclusion each class expression occurs on.

use std::ops::{BitOr, BitOrAssign};

/// A positive occurrence is one that gets derived, as on the right of `⊑`. A negative one has to
/// be recognised, as on the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Polarity {
    pub const POSITIVE: Self = Self { positive: true, negative: false };
    pub const NEGATIVE: Self = Self { positive: false, negative: true };
    pub const BOTH: Self = Self { positive: true, negative: true };

    pub fn occurs(self) -> bool {
        self.positive || self.negative
    }
}

impl BitOr for Polarity {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { positive: self.positive | other.positive, negative: self.negative | other.negative }
    }
}

impl BitOrAssign for Polarity {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
