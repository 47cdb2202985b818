//! The characters of XML 1.1, grouped into letters that an automaton does not tell apart.
//!
//! A character is known by its rank among all characters, so that a range has no gaps to mind.

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;

use super::Numbering;

const BLOCKS: [Range<u32>; 3] = [1..0xD800, 0xE000..0xFFFE, 0x1_0000..0x11_0000];
pub(super) const SIZE: u32 = rank(0x11_0000);

pub(in crate::datatypes) fn is_character(character: char) -> bool {
    !matches!(character, '\0' | '\u{FFFE}' | '\u{FFFF}')
}

/// How many characters lie below the code point.
const fn rank(code: u32) -> u32 {
    const fn below(code: u32, block: &Range<u32>) -> u32 {
        if code < block.end { code } else { block.end }.saturating_sub(block.start)
    }
    below(code, &BLOCKS[0]) + below(code, &BLOCKS[1]) + below(code, &BLOCKS[2])
}

fn unrank(wanted: u32) -> Option<char> {
    let block = BLOCKS.iter().rfind(|block| rank(block.start) <= wanted)?;
    char::from_u32(block.start + wanted - rank(block.start))
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Alphabet {
    /// The rank at which each run of characters starts, from 0 on, and the letter of that run.
    runs: Vec<(u32, u32)>,
    pub letter_count: usize,
}

impl Alphabet {
    pub fn of_one_letter() -> Self {
        Self { runs: vec![(0, 0)], letter_count: 1 }
    }

    /// The coarsest alphabet that separates each class from the rest, and for each letter the classes
    /// that it is in, sorted. `None` if that takes more than so much work.
    pub fn separating(classes: &[ClassUnicode], mut budget: usize) -> Option<(Self, Vec<Vec<u32>>)> {
        let mut flips = Vec::new();
        for (class, number) in classes.iter().zip(0..) {
            let ends = class.iter().flat_map(|range| [u32::from(range.start()), u32::from(range.end()) + 1]);
            flips.extend(ends.map(|code| (rank(code), number)));
        }
        flips.sort_unstable();
        let (mut letters, mut runs, mut inside) = (Numbering::new(), Vec::new(), Vec::new());
        let mut start = 0;
        for (position, class) in flips.into_iter().chain([(SIZE, 0)]) {
            if position > start {
                budget = budget.checked_sub(inside.len())?;
                runs.push((start, letters.number(inside.clone())));
                start = position;
            }
            match inside.binary_search(&class) {
                Ok(index) => drop(inside.remove(index)),
                Err(index) => inside.insert(index, class),
            }
        }
        Some((Self { runs, letter_count: letters.items.len() }, letters.items))
    }

    /// The coarsest alphabet that refines both, and what each of its letters is in the two.
    pub fn product(&self, other: &Self) -> (Self, Vec<(u32, u32)>) {
        let mut starts = Vec::from_iter(self.runs.iter().chain(&other.runs).map(|&(start, _)| start));
        starts.sort_unstable();
        starts.dedup();
        let mut pairs = Numbering::new();
        let runs = starts.iter().map(|&start| (start, pairs.number((self.at(start), other.at(start))))).collect();
        (Self { runs, letter_count: pairs.items.len() }, pairs.items)
    }

    fn at(&self, rank: u32) -> u32 {
        self.runs[self.runs.partition_point(|&(start, _)| start <= rank) - 1].1
    }

    pub fn letter(&self, character: char) -> u32 {
        self.at(rank(character.into()))
    }

    fn ranges(&self) -> impl Iterator<Item = (Range<u32>, u32)> {
        let ends = self.runs[1..].iter().map(|&(start, _)| start).chain([SIZE]);
        self.runs.iter().zip(ends).map(|(&(start, letter), end)| (start..end, letter))
    }

    /// How many characters each letter stands for.
    pub fn sizes(&self) -> Vec<u64> {
        let mut sizes = vec![0; self.letter_count];
        self.ranges().for_each(|(range, letter)| sizes[letter as usize] += range.len() as u64);
        sizes
    }

    pub fn characters(&self, wanted: u32) -> impl Iterator<Item = char> {
        self.ranges().filter(move |&(_, letter)| letter == wanted).flat_map(|(range, _)| range.filter_map(unrank))
    }
}
