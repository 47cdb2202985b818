//! Context literals packed in integers, and the clauses made of them.
//!
//! The order of the integers is the term order. A literal's greatest term counts first, so all that
//! a clause says about successors is dealt with before what it says about the element itself.

use smallvec::SmallVec;

use crate::normalize::dl::Name;
use crate::ontology::RoleId;

/// The predecessor `y`, the element `x`, or a successor `f(x)`, in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(pub u32);

impl Term {
    pub const Y: Self = Self(0);
    pub const X: Self = Self(1);
    pub const FIRST_SUCCESSOR: Self = Self(2);

    pub fn is_successor(self) -> bool {
        self >= Self::FIRST_SUCCESSOR
    }
}

/// What a literal says of its greatest term `t`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Predicate {
    /// `B(x)` for a class that was asked about, set aside so that no rule resolves it.
    Answer(Name),
    Equal(Term),
    Unequal(Term),
    Class(Name),
    /// `R(x, t)`. The atom `R(t, x)` is written with the inverse role.
    Edge(RoleId),
}

/// From the top: a bit for being in the body, 27 for the term, 4 for the kind and 32 for its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(u64);

const IN_BODY: u64 = 1 << 63;
const TERM_SHIFT: u32 = 36;
const ANSWER: u8 = 0;
const EQUAL: u8 = 1;
const UNEQUAL: u8 = 2;
const CLASS: u8 = 3;
const EDGE: u8 = 15;

impl Literal {
    /// `x ≈ y`, the greatest literal that a predecessor can use.
    pub const COLLAPSE: Self = Self::new(Term::X, EQUAL, Term::Y.0);
    /// `x ≉ y`.
    pub const APART: Self = Self::new(Term::X, UNEQUAL, Term::Y.0);

    const fn new(term: Term, kind: u8, argument: u32) -> Self {
        Self((term.0 as u64) << TERM_SHIFT | (kind as u64) << 32 | argument as u64)
    }

    pub fn answer(name: Name) -> Self {
        Self::new(Term::Y, ANSWER, name.0)
    }

    pub fn equal(one: Term, other: Term) -> Self {
        Self::new(one.max(other), EQUAL, one.min(other).0)
    }

    pub fn unequal(one: Term, other: Term) -> Self {
        Self::new(one.max(other), UNEQUAL, one.min(other).0)
    }

    /// `name(x)`. Names are ordered by their ranks first.
    pub fn class(name: Name, rank: u8) -> Self {
        Self::new(Term::X, CLASS + rank, name.0)
    }

    pub fn edge(role: RoleId, term: Term) -> Self {
        Self::new(term, EDGE, role.0)
    }

    pub fn term(self) -> Term {
        Term((self.0 >> TERM_SHIFT) as u32)
    }

    pub fn predicate(self) -> Predicate {
        let argument = self.0 as u32;
        match (self.0 >> 32) as u8 & 15 {
            ANSWER => Predicate::Answer(Name(argument)),
            EQUAL => Predicate::Equal(Term(argument)),
            UNEQUAL => Predicate::Unequal(Term(argument)),
            EDGE => Predicate::Edge(RoleId(argument)),
            _ => Predicate::Class(Name(argument)),
        }
    }

    /// The literal with another term in place of its greatest.
    pub fn at(self, term: Term) -> Self {
        match self.predicate() {
            Predicate::Equal(other) => Self::equal(term, other),
            Predicate::Unequal(other) => Self::unequal(term, other),
            _ => Self(self.0 & ((1 << TERM_SHIFT) - 1) | u64::from(term.0) << TERM_SHIFT),
        }
    }

    /// A literal over `x` and `y`, as the predecessor sees it: `x` becomes the successor, and `y` becomes `x`.
    pub fn seen_from_above(self, successor: Term) -> Self {
        match self.predicate() {
            Predicate::Edge(role) => Self::edge(role.inverse(), successor),
            Predicate::Equal(_) => Self::equal(successor, Term::X),
            _ => self.at(if self.term() == Term::X { successor } else { Term::X }),
        }
    }

    /// An atom about a successor, as that successor sees it.
    pub fn seen_from_below(self) -> Self {
        match self.predicate() {
            Predicate::Edge(role) => Self::edge(role.inverse(), Term::Y),
            _ => self.at(Term::X),
        }
    }

    pub fn is_in_body(self) -> bool {
        self.0 & IN_BODY != 0
    }

    /// Moves an atom from the head to the body, or back.
    pub fn switched(self) -> Self {
        Self(self.0 ^ IN_BODY)
    }

    /// One of 64 bits, for quick tests on sets of literals.
    pub fn bit(self) -> u64 {
        1 << (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
    }
}

/// Sorted and without repeats, so the head comes first and ends in its greatest literal.
pub(super) type Clause = SmallVec<[Literal; 2]>;

/// The head and the body.
pub(super) fn split(clause: &[Literal]) -> (&[Literal], &[Literal]) {
    clause.split_at(clause.partition_point(|literal| !literal.is_in_body()))
}

/// Whether the head speaks only of the predecessor.
pub(super) fn is_for_predecessor(clause: &[Literal]) -> bool {
    split(clause).0.last().is_none_or(|&greatest| greatest <= Literal::COLLAPSE)
}

/// The literals that rules may work on. Those about the predecessor are the least, and none is above another.
pub(super) fn maximal(clause: &[Literal]) -> &[Literal] {
    let head = split(clause).0;
    if is_for_predecessor(head) { head } else { &head[head.len() - 1..] }
}

pub(super) fn without(clause: &[Literal], removed: Literal) -> impl Iterator<Item = Literal> {
    clause.iter().copied().filter(move |&literal| literal != removed)
}
