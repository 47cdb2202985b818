//! What is inferred about individuals.

use crate::ontology::{Axiom, ClassId, IndividualId, Ontology};

/// The classes of each named individual.
#[derive(Clone, Debug)]
pub struct Realization<'o> {
    pub(crate) ontology: &'o Ontology,
    /// Individuals, and the classes of each, are in the order of their IRIs.
    pub(crate) types: Vec<(IndividualId, Vec<ClassId>)>,
}

impl<'o> Realization<'o> {
    /// The IRIs of the classes of the individual, sorted. There are none for an unknown IRI.
    pub fn types(&self, iri: &str) -> Vec<&'o str> {
        let names = &self.ontology.names;
        let found = self.types.binary_search_by_key(&iri, |entry| names.iri(entry.0.into())).ok();
        found.into_iter().flat_map(|position| &self.types[position].1).map(|&class| names.iri(class.into())).collect()
    }

    pub(crate) fn axioms(&self) -> impl Iterator<Item = Axiom> {
        let terms = &self.ontology.kb.terms;
        self.types.iter().flat_map(move |(individual, types)| {
            types.iter().map(move |&class| Axiom::ClassAssertion(terms.class(class), *individual))
        })
    }
}
