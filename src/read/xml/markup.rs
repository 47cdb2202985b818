//! A quick scan for the places of tags, comments and other markup.

use std::ops::Range;

use crate::error::ReadError;
use crate::read::cursor::Parsed;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Start,
    End,
    Empty,
    /// A comment, a CDATA section, a processing instruction or a declaration. A document type
    /// ends at its `[`, so the declarations in it come one by one.
    Other,
}

pub(super) struct Markup<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Markup<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }
}

impl Iterator for Markup<'_> {
    type Item = Parsed<(Shape, Range<usize>)>;

    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.as_bytes();
        let start = self.at + memchr::memchr(b'<', &bytes[self.at..])?;
        let Some((shape, length)) = measure(&bytes[start..]) else {
            self.at = bytes.len();
            return Some(Err(
                ReadError::new("this markup never ends; the file may be cut short").at(self.text, start..start + 1)
            ));
        };
        self.at = start + length;
        Some(Ok((shape, start..self.at)))
    }
}

fn measure(rest: &[u8]) -> Option<(Shape, usize)> {
    let through =
        |end: &[u8], from: usize| Some((Shape::Other, from + memchr::memmem::find(&rest[from..], end)? + end.len()));
    match rest.get(1)? {
        b'/' => Some((Shape::End, memchr::memchr(b'>', rest)? + 1)),
        b'?' => through(b"?>", 1),
        b'!' if rest.starts_with(b"<!--") => through(b"-->", 4),
        b'!' if rest.starts_with(b"<![CDATA[") => through(b"]]>", 9),
        b'!' => Some((Shape::Other, unquoted(rest, |rest| rest.iter().position(|byte| b">[\"'".contains(byte)))? + 1)),
        _ => {
            let end = unquoted(rest, |rest| memchr::memchr3(b'>', b'"', b'\'', rest))?;
            Some((if rest[end - 1] == b'/' { Shape::Empty } else { Shape::Start }, end + 1))
        }
    }
}

/// The first mark that `find` gives which is neither a quote nor in quotes.
fn unquoted(bytes: &[u8], find: impl Fn(&[u8]) -> Option<usize>) -> Option<usize> {
    let mut at = 0;
    loop {
        at += find(&bytes[at..])?;
        match bytes[at] {
            quote @ (b'"' | b'\'') => at += memchr::memchr(quote, &bytes[at + 1..])? + 2,
            _ => return Some(at),
        }
    }
}
