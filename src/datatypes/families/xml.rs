//! `rdf:XMLLiteral`. Two fragments are the same value if they have the same exclusive canonical form:
//! the order and quoting of attributes, the spelling of characters and of empty elements, and where
//! namespaces are declared make no difference.

use quick_xml::NsReader;
use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};

/// A key that is equal for equal values, if the fragment is well-formed.
pub(in crate::datatypes) fn parse_xml(fragment: &str) -> Option<String> {
    let fragment = fragment.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&fragment);
    reader.config_mut().expand_empty_elements = true;
    let (mut key, mut depth) = (String::new(), 0_usize);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                depth += 1;
                key += &start_tag(&reader, &element)?;
            }
            Event::End(_) => {
                depth = depth.checked_sub(1)?;
                key += "</>";
            }
            Event::Text(text) => key += &escape(text.unescape().ok()?),
            Event::CData(text) => key += &escape(str::from_utf8(&text).ok()?),
            Event::Comment(text) => key += &format!("<!--{}-->", str::from_utf8(&text).ok()?),
            Event::PI(text) => key += &format!("<?{}?>", str::from_utf8(&text).ok()?),
            Event::Eof => return (depth == 0).then_some(key),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

fn start_tag(reader: &NsReader<&[u8]>, element: &BytesStart) -> Option<String> {
    let mut attributes = Vec::new();
    for attribute in element.attributes() {
        let attribute = attribute.ok()?;
        if attribute.key.as_namespace_binding().is_none() {
            let name = expanded(attribute.key, reader.resolve_attribute(attribute.key).0)?;
            let value = str::from_utf8(&attribute.value).ok()?.replace(['\t', '\n'], " ");
            attributes.push(format!(" {name}='{}'", escape(unescape(&value).ok()?)));
        }
    }
    attributes.sort_unstable();
    Some(format!("<{}{}>", expanded(element.name(), reader.resolve_element(element.name()).0)?, attributes.concat()))
}

fn expanded(name: QName, namespace: ResolveResult) -> Option<String> {
    let namespace = match namespace {
        ResolveResult::Bound(namespace) => str::from_utf8(namespace.0).ok()?,
        ResolveResult::Unbound => "",
        ResolveResult::Unknown(_) => return None,
    };
    Some(format!("'{}'{}", escape(unescape(namespace).ok()?), str::from_utf8(name.0).ok()?))
}
