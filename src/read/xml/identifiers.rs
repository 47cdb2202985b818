//! Mending `rdf:ID` and `rdf:nodeID` values that are not XML names, such as `1.0`.
//!
//! Tools write them and their meaning is plain, but a conforming parser refuses them.

use super::markup::{Markup, Shape};

/// `rdf:ID="x"` becomes `rdf:about="#x"`, and a bad node label is spelled in hexadecimal.
pub(super) fn mend(text: String) -> String {
    if faults(&text).next().is_none() {
        return text;
    }
    let (mut mended, mut copied) = (String::with_capacity(text.len()), 0);
    for (_, tag) in Markup::new(&text).flatten().filter(|(shape, _)| *shape != Shape::Other) {
        for (at, value) in faults(&text[tag.clone()]) {
            let (at, before) = (tag.start + at, &text[..tag.start + at]);
            if at < copied {
                continue;
            }
            mended.push_str(&before[copied..]);
            let quote = &text[at + 3..at + 4];
            if before.ends_with(':') {
                mended.extend(["about=", quote, "#", value]);
            } else {
                mended.extend(["ID=", quote, "x-"]);
                mended.extend(value.bytes().map(|byte| format!("{byte:02x}")));
            }
            copied = at + 4 + value.len();
        }
    }
    mended + &text[copied..]
}

/// The offset of `ID=` and the value, for each bad identifier.
fn faults(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_name = |value: &str| {
        value.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && value.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
    };
    memchr::memmem::find_iter(text.as_bytes(), "ID=").filter_map(move |at| {
        let is_identifier = text[..at].ends_with("rdf:") || text[..at].ends_with("rdf:node");
        let quote = text[at + 3..].chars().next().filter(|c| is_identifier && matches!(c, '"' | '\''))?;
        Some((at, text[at + 4..].split_once(quote)?.0)).filter(|(_, value)| !is_name(value))
    })
}
