//! From OBO ids to IRIs, by section 5.9 of the OBO 1.4 specification.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::clause::{Lines, Stanza, words};
use crate::ontology::Prefixes;
use crate::ontology::vocabulary::OBO;
use crate::read::cursor::Parsed;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'*');

#[derive(Default)]
pub(super) struct Ids<'t> {
    spaces: Prefixes,
    /// The namespace of ids without a prefix.
    local: String,
    /// The full id behind a relation's short one.
    shorthands: HashMap<Cow<'t, str>, Cow<'t, str>>,
    /// The IRIs of the relations that are annotation properties.
    pub metadata: HashSet<String>,
    /// The ids of the relations that hold between classes as individuals.
    pub class_level: HashSet<Cow<'t, str>>,
}

impl<'t> Ids<'t> {
    pub fn new(text: &'t str, header: &Stanza<'t>) -> Parsed<Self> {
        let ontology = header.find("ontology").map_or("TEMP".into(), |clause| clause.first_word());
        let local = if ontology.contains(':') { format!("{ontology}#") } else { format!("{OBO}{ontology}#") };
        let mut ids = Self { local, ..Self::default() };
        for clause in header.all("idspace") {
            if let [prefix, namespace, ..] = &Vec::from_iter(words(clause.value))[..] {
                ids.spaces.declare(prefix, namespace);
            }
        }
        let mut stanza = Stanza::default();
        let is_heading =
            |&at: &usize| text[..at].trim_end_matches([' ', '\t']).bytes().next_back().is_none_or(|byte| byte == b'\n');
        for at in memchr::memmem::find_iter(text.as_bytes(), "[Typedef]").filter(is_heading) {
            let mut lines = Lines::new(text, at, 1);
            lines.fill(&mut stanza)?;
            lines.fill(&mut stanza)?;
            ids.add_relation(&stanza);
        }
        Ok(ids)
    }

    fn add_relation(&mut self, typedef: &Stanza<'t>) {
        let Some(id) = typedef.find("id").map(|clause| clause.first_word()) else { return };
        let xrefs = typedef.all("xref").map(|clause| clause.first_word()).filter(|xref| xref.contains(':'));
        let preferred =
            xrefs.reduce(|best, next| if next.starts_with("RO") || next.starts_with("BFO") { next } else { best });
        self.shorthands.extend(preferred.filter(|_| !id.contains(':')).map(|full| (id.clone(), full)));
        self.metadata.extend(typedef.says("is_metadata_tag").then(|| self.iri(&id)));
        self.class_level.extend(typedef.says("is_class_level").then_some(id));
    }

    pub fn spaces(&self) -> impl Iterator<Item = (&str, &str)> {
        self.spaces.iter()
    }

    pub fn is_shorthand(&self, id: &str) -> bool {
        self.shorthands.contains_key(id)
    }

    pub fn iri(&self, id: &str) -> String {
        let id = if id.contains(':') { id } else { self.shorthands.get(id).map_or(id, |full| full) };
        let encoded = |local| Cow::from(utf8_percent_encode(local, ESCAPED));
        match id.split_once(':') {
            None => [&self.local, &*encoded(id)].concat(),
            Some(("http" | "https" | "ftp" | "urn", _)) => id.into(),
            Some((prefix, local)) => match self.spaces.namespace(prefix) {
                Some(namespace) => [namespace, local].concat(),
                None => [OBO, prefix, if local.contains('_') { "#_" } else { "_" }, &encoded(local)].concat(),
            },
        }
    }
}
