//! What things are called: IRIs, labels and prefixes. No engine sees these.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::vocabulary::{OWL, STANDARD_PREFIXES};
use crate::collections::{IdVec, Strings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Class,
    Property,
    DataProperty,
    Individual,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Class, Self::Property, Self::DataProperty, Self::Individual];

    /// The name of the kind in functional syntax and OWL/XML.
    pub fn keyword(self) -> &'static str {
        ["Class", "ObjectProperty", "DataProperty", "NamedIndividual"][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["class", "object property", "data property", "individual"][self as usize]
    }
}

/// A class, property or individual, by its number among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entity {
    pub kind: Kind,
    pub number: u32,
}

impl Entity {
    pub fn is_built_in(self) -> bool {
        self.kind != Kind::Individual && self.number < 2
    }
}

/// The IRI of each entity. The name of an anonymous individual starts with `_:`.
#[derive(Clone, Debug)]
pub(crate) struct Names([Strings<u32>; 4]);

impl Default for Names {
    fn default() -> Self {
        let built_in = [
            &["Thing", "Nothing"][..],
            &["topObjectProperty", "bottomObjectProperty"],
            &["topDataProperty", "bottomDataProperty"],
            &[],
        ];
        Self(built_in.map(|names| {
            let mut iris = Strings::default();
            for name in names {
                iris.intern(&format!("{OWL}{name}"));
            }
            iris
        }))
    }
}

impl Names {
    pub fn of(&self, kind: Kind) -> &Strings<u32> {
        &self.0[kind as usize]
    }

    /// The number of the entity, and whether it is new.
    pub(super) fn intern(&mut self, kind: Kind, iri: &str) -> (u32, bool) {
        let iris = &mut self.0[kind as usize];
        let known = iris.len();
        (iris.intern(iri), iris.len() > known)
    }

    pub fn iri(&self, entity: Entity) -> &str {
        &self.of(entity.kind)[entity.number]
    }

    pub fn find(&self, kind: Kind, iri: &str) -> Option<Entity> {
        self.of(kind).find(iri).map(|number| Entity { kind, number })
    }

    pub fn entities(&self, kind: Kind) -> impl Iterator<Item = Entity> + use<> {
        (0..self.of(kind).len() as u32).map(move |number| Entity { kind, number })
    }

    /// The entities of one kind in the order of their IRIs.
    pub fn sorted(&self, kind: Kind) -> Vec<Entity> {
        let mut named: Vec<(&str, u32)> = self.of(kind).iter().map(|(number, iri)| (iri, number)).collect();
        named.sort_by_key(|entry| entry.0);
        named.into_iter().map(|(_, number)| Entity { kind, number }).collect()
    }

    /// The top, the bottom, and then the other classes or properties in the order of their IRIs.
    pub fn in_hierarchy_order(&self, kind: Kind) -> Vec<Entity> {
        let others = self.sorted(kind).into_iter().filter(|entity| !entity.is_built_in());
        self.entities(kind).take(2).chain(others).collect()
    }
}

/// The `rdfs:label`s. Reading only appends them; they are indexed when one is first asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    text: String,
    entries: Vec<Label>,
    preferred: OnceLock<(Strings<u32>, IdVec<u32, Label>)>,
}

/// The subject lies at `start..middle` of the text, and the label at `middle..end`.
#[derive(Clone, Copy, Debug)]
struct Label {
    start: usize,
    middle: usize,
    end: usize,
    foreign: bool,
}

impl Labels {
    pub fn add(&mut self, iri: &str, label: &str, language: &str) {
        let start = self.text.len();
        self.text.extend([iri, label]);
        let foreign = !matches!(language.split('-').next(), Some("" | "en"));
        self.entries.push(Label { start, middle: start + iri.len(), end: self.text.len(), foreign });
        self.preferred.take();
    }

    pub fn append(&mut self, other: &Self) {
        let shift = self.text.len();
        let shifted = |&Label { start, middle, end, foreign }| Label {
            start: start + shift,
            middle: middle + shift,
            end: end + shift,
            foreign,
        };
        self.entries.extend(other.entries.iter().map(shifted));
        self.text.push_str(&other.text);
        self.preferred.take();
    }

    /// Every pair of an IRI and one of its labels.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries.iter().map(|label| (&self.text[label.start..label.middle], self.text_of(label)))
    }

    /// The label to show: English or untagged before other languages, then the least.
    pub fn get(&self, iri: &str) -> Option<&str> {
        let (subjects, preferred) = self.preferred.get_or_init(|| self.index());
        subjects.find(iri).map(|subject| self.text_of(&preferred[subject]))
    }

    fn text_of(&self, label: &Label) -> &str {
        &self.text[label.middle..label.end]
    }

    fn index(&self) -> (Strings<u32>, IdVec<u32, Label>) {
        let (mut subjects, mut preferred) = (Strings::default(), IdVec::<u32, Label>::default());
        for label in &self.entries {
            let subject = subjects.intern(&self.text[label.start..label.middle]);
            let rank = |label: &Label| (label.foreign, self.text_of(label));
            match preferred.get(subject) {
                None => _ = preferred.push(*label),
                Some(best) if rank(label) < rank(best) => preferred[subject] = *label,
                Some(_) => {}
            }
        }
        (subjects, preferred)
    }
}

/// Prefix names, without their colons, and the namespaces that they stand for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prefixes(BTreeMap<String, String>);

impl Prefixes {
    pub fn declare(&mut self, prefix: &str, namespace: &str) {
        self.0.insert(prefix.into(), namespace.into());
    }

    /// Takes those prefixes of another document that are not declared here.
    pub fn adopt(&mut self, other: &Self) {
        for (prefix, namespace) in other.iter() {
            self.0.entry(prefix.into()).or_insert_with(|| namespace.into());
        }
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        let standard = || STANDARD_PREFIXES.iter().find(|entry| entry.0 == prefix).map(|entry| entry.1);
        self.0.get(prefix).map(String::as_str).or_else(standard)
    }

    pub fn expand(&self, name: &str) -> Option<String> {
        let (prefix, local) = name.split_once(':')?;
        Some([self.namespace(prefix)?, local].concat())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()))
    }
}
