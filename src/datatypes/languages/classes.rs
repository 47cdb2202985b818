//! The character classes that the escapes of XML Schema name.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

const NAME_START: [(char, char); 16] = [
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];
const NAME_REST: [(char, char); 5] =
    [('-', '.'), ('0', '9'), ('\u{B7}', '\u{B7}'), ('\u{300}', '\u{36F}'), ('\u{203F}', '\u{2040}')];

pub(super) fn of_ranges(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

pub(super) fn negated_if(is_negated: bool, mut class: ClassUnicode) -> ClassUnicode {
    if is_negated {
        class.negate();
    }
    class
}

/// What `.` matches.
pub(super) fn wildcard() -> ClassUnicode {
    negated_if(true, of_ranges(&[('\n', '\n'), ('\r', '\r')]))
}

/// What `\s`, `\i`, `\c`, `\d` and `\w` match. A capital letter names the complement.
pub(super) fn of_escape(letter: char) -> Option<ClassUnicode> {
    let class = match letter.to_ascii_lowercase() {
        's' => of_ranges(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
        'i' => of_ranges(&NAME_START),
        'c' => of_ranges(&[&NAME_START[..], &NAME_REST].concat()),
        'd' => looked_up(r"\p{Nd}")?,
        'w' => looked_up(r"[^\p{P}\p{Z}\p{C}]")?,
        _ => return None,
    };
    Some(negated_if(letter.is_ascii_uppercase(), class))
}

/// What `\p{name}` matches: a Unicode block or a general category.
pub(super) fn of_property(name: &str) -> Option<ClassUnicode> {
    match name.strip_prefix("Is") {
        Some(name) => block(name),
        None if name.len() <= 2 => looked_up(&format!(r"\p{{gc={name}}}")),
        None => None,
    }
}

fn looked_up(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => {
            let only = str::from_utf8(&literal.0).ok()?.chars().next()?;
            Some(of_ranges(&[(only, only)]))
        }
        _ => None,
    }
}

fn block(name: &str) -> Option<ClassUnicode> {
    // XML Schema keeps these names from Unicode 3.1.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return Some(of_ranges(&[('\u{E000}', '\u{F8FF}'), ('\u{F0000}', char::MAX)])),
        _ => name,
    };
    // Every block starts at a multiple of 16.
    let mut blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| block.name().chars().filter(|&it| it != ' ').eq(name.chars()))?;
    Some(of_ranges(&[(char::from_u32(block.start())?, char::from_u32(block.end())?)]))
}
