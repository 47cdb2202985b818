//! A document in the making, for whichever syntax is asked for.

use std::io;

use super::sealed::Render;
use super::{Answer, Format, OWL_FORMATS, Out, dot, functional, owl_xml, rdf, table};
use crate::ontology::vocabulary::OWL;
use crate::ontology::{Annotation, Axiom, Entity, Keyword, Kind, Ontology, Part, Prefixes, Statement};

/// Axioms, each with its annotations.
pub(super) trait Items<'o>: Iterator<Item = (Statement, &'o [Annotation])> {}

impl<'o, I: Iterator<Item = (Statement, &'o [Annotation])>> Items<'o> for I {}

#[derive(Default)]
pub(super) struct Header<'o> {
    pub iri: Option<&'o str>,
    pub version: Option<&'o str>,
    pub imports: &'o [String],
    pub prefixes: Option<&'o Prefixes>,
    pub annotations: &'o [Annotation],
    pub declared: Vec<Entity>,
}

impl Header<'_> {
    /// The document's prefixes that every syntax can spell, and `owl:`.
    pub fn prefixes(&self) -> Prefixes {
        let is_plain = |prefix: &str| {
            prefix.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
                && prefix.chars().next().is_none_or(char::is_alphabetic)
                && !prefix.ends_with('.')
        };
        let mut prefixes = Prefixes::default();
        let own = self.prefixes.iter().flat_map(|prefixes| prefixes.iter()).filter(|entry| is_plain(entry.0));
        own.chain([("owl", OWL)]).for_each(|(prefix, namespace)| prefixes.declare(prefix, namespace));
        prefixes
    }
}

pub(super) struct Statements<'o, I> {
    pub ontology: &'o Ontology,
    pub header: Header<'o>,
    pub items: I,
}

impl<'o> Statements<'o, ()> {
    pub fn new(ontology: &'o Ontology, axioms: impl Iterator<Item = Axiom>) -> Statements<'o, impl Items<'o>> {
        Statements {
            ontology,
            header: Header::default(),
            items: axioms.map(|axiom| (Statement::Axiom(axiom), &[][..])),
        }
    }
}

impl<'o, I: Items<'o>> Statements<'o, I> {
    pub fn render(self, format: Format, out: &mut Out) -> io::Result<()> {
        let logical = |(statement, _)| if let Statement::Axiom(axiom) = statement { Some(axiom) } else { None };
        match format {
            Format::Tsv => table::write(self.ontology, self.items.filter_map(logical), out),
            Format::Dot => dot::write(self.ontology, self.items.filter_map(logical), out),
            Format::OwlXml => owl_xml::write(self, out),
            Format::RdfXml | Format::Turtle => rdf::write(self, format, out),
            _ => functional::write(self, out),
        }
    }
}

/// The main document. Its annotations are written if they were [kept](crate::ReadOptions::annotations).
impl Answer for Ontology {
    const FORMATS: &'static [Format] = OWL_FORMATS;
}

impl Render for Ontology {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        let (document, notes) = (self.documents.first(), self.notes.as_ref());
        let entities = Kind::ALL.into_iter().filter(|_| notes.is_none()).flat_map(|kind| self.names.sorted(kind));
        let header = Header {
            iri: document.and_then(|document| document.iri.as_deref()),
            version: document.and_then(|document| document.iri.as_ref().and(document.version.as_deref())),
            imports: document.map_or(&[], |document| &document.imports),
            prefixes: document.map(|document| &document.prefixes),
            annotations: notes.map_or(&[], |notes| &notes.of_ontology),
            declared: entities
                .filter(|&entity| !entity.is_built_in() && !self.names.iri(entity).starts_with("_:"))
                .collect(),
        };
        let remarks = notes
            .iter()
            .flat_map(|notes| &notes.remarks)
            .map(|(remark, annotations)| (Statement::Remark(*remark), &annotations[..]));
        let own = self.kb.axioms.iter().enumerate().filter(|&(position, _)| self.origins[position].document == 0);
        let annotations =
            |position| notes.and_then(|notes| notes.of_axioms.get(&position)).map_or(&[][..], Vec::as_slice);
        let axioms = own.map(|(position, axiom)| (Statement::Axiom(axiom.clone()), annotations(position)));
        Statements { ontology: self, header, items: remarks.chain(axioms) }.render(format, out)
    }
}

/// A run of an axiom's parts, and the name of the brackets around it if there are any.
type Run<'p> = (Option<&'static str>, &'p [Part]);

/// The name of an axiom in functional syntax and OWL/XML, and its parts in their groups.
pub(super) fn layout<'p>(axiom: &Axiom, keyword: Keyword, mut parts: &'p [Part]) -> (&'static str, [Run<'p>; 3]) {
    let (name, runs) = match axiom {
        Axiom::Chain(chain, _) => {
            (Keyword::SubObjectPropertyOf, [(Some(keyword.name()), chain.len()), (None, 1), (None, 0)])
        }
        Axiom::Key(key) => (keyword, [(None, 1), (Some(""), key.roles.len()), (Some(""), key.data.len())]),
        Axiom::Rule(rule) => (keyword, [(Some("Body"), rule.body.len()), (Some("Head"), rule.head.len()), (None, 0)]),
        _ => (keyword, [(None, parts.len()), (None, 0), (None, 0)]),
    };
    (name.name(), runs.map(|(name, length)| (name, parts.split_off(..length).unwrap_or_default())))
}

/// The tag with only the characters that a language tag may have.
pub(super) fn language_tag(tag: &str) -> String {
    tag.replace(|c: char| !c.is_ascii_alphanumeric(), "-")
}
