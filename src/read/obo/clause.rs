//! Stanzas, their `tag: value` lines, and the pieces of a value.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::error::ReadError;
use crate::read::cursor::Parsed;

/// One line. Without a colon, its first word is taken for the tag and its value is empty.
#[derive(Clone, Copy)]
pub(super) struct Clause<'t> {
    pub tag: &'t str,
    pub value: &'t str,
    pub line: u32,
}

/// The header has the kind `""`.
#[derive(Default)]
pub(super) struct Stanza<'t> {
    pub kind: &'t str,
    pub line: u32,
    pub clauses: Vec<Clause<'t>>,
}

impl<'t> Stanza<'t> {
    pub fn all(&self, tag: &'static str) -> impl Iterator<Item = &Clause<'t>> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }

    pub fn find(&self, tag: &'static str) -> Option<&Clause<'t>> {
        self.all(tag).next()
    }

    pub fn says(&self, tag: &'static str) -> bool {
        self.all(tag).any(|clause| clause.first_word() == "true")
    }
}

pub(super) struct Lines<'t> {
    text: &'t str,
    at: usize,
    line: u32,
    /// The kind of the stanza whose heading was read last.
    next_kind: Option<&'t str>,
}

impl<'t> Lines<'t> {
    /// The lines from this offset on, of which the first has this number.
    pub fn new(text: &'t str, at: usize, line: u32) -> Self {
        Self { text, at, line: line - 1, next_kind: Some("") }
    }

    /// Replaces the stanza by the next one. Returns whether there is one.
    pub fn fill(&mut self, stanza: &mut Stanza<'t>) -> Parsed<bool> {
        let Some(kind) = self.next_kind.take() else { return Ok(false) };
        (stanza.kind, stanza.line) = (kind, self.line);
        stanza.clauses.clear();
        while self.at < self.text.len() {
            let (start, rest) = (self.at, &self.text[self.at..]);
            let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
            (self.at, self.line) = (self.at + length + 1, self.line + 1);
            let line = rest[..length].trim_ascii();
            match line.as_bytes().first() {
                None | Some(b'!') => {}
                Some(b'[') => {
                    let unclosed =
                        || ReadError::new("expected `]`; the file may be cut short").at(self.text, start..self.at);
                    self.next_kind = Some(line[1..].split_once(']').ok_or_else(unclosed)?.0.trim_ascii());
                    break;
                }
                Some(_) => stanza.clauses.push(Clause::new(line, self.line)),
            }
        }
        Ok(true)
    }
}

/// A value taken apart: `main {qualifiers} ! comment`.
pub(super) struct Pieces<'t> {
    pub main: &'t str,
    pub qualifiers: SmallVec<[(&'t str, Cow<'t, str>); 2]>,
}

impl Pieces<'_> {
    pub fn qualifier(&self, name: &str) -> Option<&str> {
        self.qualifiers.iter().find(|qualifier| qualifier.0 == name).map(|qualifier| &*qualifier.1)
    }
}

impl<'t> Clause<'t> {
    fn new(text: &'t str, line: u32) -> Self {
        let end = text.bytes().position(|byte| matches!(byte, b':' | b' ' | b'\t')).unwrap_or(text.len());
        let value = text[end..].trim_ascii_start().strip_prefix(':').unwrap_or_default();
        Self { tag: &text[..end], value: value.trim_ascii_start(), line }
    }

    pub fn first_word(&self) -> Cow<'t, str> {
        words(self.pieces().main).next().unwrap_or_default()
    }

    /// For a value in which quotes enclose a string.
    pub fn pieces(&self) -> Pieces<'t> {
        self.cut_at(find_unquoted(self.value, b"!{"))
    }

    /// For a value that is plain text, in which a quote is just a character.
    pub fn text_pieces(&self) -> Pieces<'t> {
        let bytes = self.value.as_bytes();
        let is_mark = |&at: &usize| at == 0 || bytes[at - 1] != b'\\';
        let opens_qualifiers = |at: usize| bytes[at] == b'!' || self.value[at..].contains("=\"");
        self.cut_at(memchr::memchr2_iter(b'!', b'{', bytes).find(is_mark).filter(|&at| opens_qualifiers(at)))
    }

    fn cut_at(&self, mark: Option<usize>) -> Pieces<'t> {
        let (main, rest) = self.value.split_at(mark.unwrap_or(self.value.len()));
        let mut qualifiers = SmallVec::new();
        if let Some(block) = rest.strip_prefix('{') {
            let pairs = split_unquoted(&block[..find_unquoted(block, b"}").unwrap_or(block.len())], b",");
            qualifiers.extend(
                pairs.filter_map(|pair| pair.split_once('=')).map(|(name, value)| (name.trim(), unquote(value.trim()))),
            );
        }
        Pieces { main: main.trim_ascii_end(), qualifiers }
    }
}

/// The first of the marks that is neither escaped nor in quotes.
pub(super) fn find_unquoted(text: &str, marks: &[u8]) -> Option<usize> {
    let (mut quoted, mut escaped) = (false, false);
    text.bytes().position(|byte| {
        let is_plain = !std::mem::replace(&mut escaped, false);
        escaped = is_plain && byte == b'\\';
        quoted ^= is_plain && byte == b'"';
        is_plain && !quoted && marks.contains(&byte)
    })
}

pub(super) fn split_unquoted<'t>(text: &'t str, marks: &'static [u8]) -> impl Iterator<Item = &'t str> {
    let mut rest = Some(text);
    let next = move || {
        let text = rest?;
        let end = find_unquoted(text, marks);
        rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim_ascii())
    };
    std::iter::from_fn(next).filter(|piece| !piece.is_empty())
}

/// The words and quoted strings of a text.
pub(super) fn words(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    split_unquoted(text, b" \t").map(unquote)
}

fn unquote(text: &str) -> Cow<'_, str> {
    unescape(text.strip_prefix('"').map_or(text, |rest| rest.strip_suffix('"').unwrap_or(rest)))
}

pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut chars = text.chars();
    let next = || match chars.next()? {
        '\\' => chars
            .next()
            .map(|c| [('n', '\n'), ('t', '\t'), ('W', ' ')].iter().find(|pair| pair.0 == c).map_or(c, |pair| pair.1)),
        c => Some(c),
    };
    std::iter::from_fn(next).collect()
}
