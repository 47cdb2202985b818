//! OASIS XML catalogs, as Protégé and ROBOT write them, and `file:` IRIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::Source;
use super::cursor::Parsed;
use super::decode::decode;
use super::xml::{Document, Element, Elements};

/// `nextCatalog` entries are followed this many times in all, which ends any cycle.
const MAX_CATALOGS: usize = 32;

const ESCAPED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

#[derive(Default)]
pub(super) struct Catalog {
    exact: Vec<(String, PathBuf)>,
    by_start: Vec<(String, PathBuf)>,
    files: Vec<PathBuf>,
}

impl Catalog {
    pub fn read(path: &Path) -> Parsed<Self> {
        let mut catalog = Self { files: vec![path.into()], ..Self::default() };
        for number in 0..MAX_CATALOGS {
            let Some(path) = catalog.files.get(number).cloned() else { break };
            let Source { name, bytes, .. } = Source::open(&path, Some(std::num::NonZeroUsize::MIN))?;
            let read = decode(bytes).and_then(|decoded| Document::new(decoded.text)).and_then(|document| {
                catalog.add_all(&mut Elements::new(&document.text), path.parent().unwrap_or(Path::new("")))
            });
            read.map_err(|error| error.in_file(&name))?;
        }
        Ok(catalog)
    }

    fn add_all(&mut self, elements: &mut Elements, folder: &Path) -> Parsed<()> {
        let mut bases = vec![folder.to_owned()];
        while let Some(outer) = bases.last() {
            let Some(element) = elements.child()? else {
                bases.pop();
                continue;
            };
            let base =
                element.attribute("base").and_then(file_path).map_or_else(|| outer.clone(), |base| outer.join(base));
            self.add(&element, &base);
            bases.push(base);
        }
        Ok(())
    }

    fn add(&mut self, element: &Element, base: &Path) {
        let path = |attribute| Some(base.join(file_path(element.attribute(attribute)?)?));
        let entry = |name, target| element.attribute(name).map(String::from).zip(path(target));
        match element.name {
            "uri" => self.exact.extend(entry("name", "uri")),
            "system" => self.exact.extend(entry("systemId", "uri")),
            "rewriteURI" => self.by_start.extend(entry("uriStartString", "rewritePrefix")),
            "nextCatalog" => self.files.extend(path("catalog").filter(|path| path.is_file())),
            _ => {}
        }
    }

    /// The places that the catalog gives for the IRI, the best first.
    pub fn resolve(&self, iri: &str) -> Vec<PathBuf> {
        let exact = self.exact.iter().filter(|entry| entry.0 == iri).map(|entry| entry.1.clone());
        let rewritten = self.by_start.iter().filter_map(|(start, path)| Some((iri.strip_prefix(start)?, path)));
        let longest =
            rewritten.min_by_key(|(rest, _)| rest.len()).map(|(rest, path)| format!("{}{rest}", path.display()).into());
        exact.chain(longest).collect()
    }
}

/// The path of a `file:` IRI or a relative reference. Other schemes have none.
pub(super) fn file_path(reference: &str) -> Option<PathBuf> {
    let path = match reference.split_once(':') {
        Some(("file", path)) => path.strip_prefix("//localhost").or(path.strip_prefix("//")).unwrap_or(path),
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains('/') => return None,
        _ => reference,
    };
    let path = if cfg!(windows) && path.get(2..3) == Some(":") { &path[1..] } else { path };
    Some(percent_decode_str(path).decode_utf8_lossy().as_ref().into())
}

pub(super) fn file_iri(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into()).to_string_lossy().replace('\\', "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}
