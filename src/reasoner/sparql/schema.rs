//! Patterns about kinds and schema axioms, which are answered by testing each candidate.

use oxrdf::Term;

use super::matcher::{Matcher, Pairs, Slot};
use super::terms::named;
use crate::error::{Error, Result};
use crate::ontology::Keyword::{self, *};
use crate::ontology::{Axiom, DataPropertyId, Entity, Kind, Part};

/// The most axioms that are tested one by one for a pattern.
const MAX_TESTS: usize = 1_000_000;

/// The predicates that are answered by testing each candidate axiom.
const TESTED: [(&str, Keyword, [Kind; 2]); 8] = [
    ("disjointWith", DisjointClasses, [Kind::Class, Kind::Class]),
    ("differentFrom", DifferentIndividuals, [Kind::Individual, Kind::Individual]),
    ("inverseOf", InverseObjectProperties, [Kind::Property, Kind::Property]),
    ("propertyDisjointWith", DisjointObjectProperties, [Kind::Property, Kind::Property]),
    ("propertyDisjointWith", DisjointDataProperties, [Kind::DataProperty, Kind::DataProperty]),
    ("domain", ObjectPropertyDomain, [Kind::Property, Kind::Class]),
    ("domain", DataPropertyDomain, [Kind::DataProperty, Kind::Class]),
    ("range", ObjectPropertyRange, [Kind::Property, Kind::Class]),
];

impl Matcher<'_, '_> {
    /// The subjects whose type is this word of OWL.
    pub fn of_kind(&self, name: &str, subjects: &Slot) -> Result<Vec<Term>> {
        let declared = |kind| {
            self.candidates(kind, subjects)
                .into_iter()
                .filter(move |entity| kind == Kind::Class || !entity.is_built_in())
        };
        let kind = match name {
            "Class" => Kind::Class,
            "ObjectProperty" => Kind::Property,
            "DatatypeProperty" => Kind::DataProperty,
            "NamedIndividual" => Kind::Individual,
            "AnnotationProperty" => {
                return Ok(self.ontology.annotation_properties.iter().map(|iri| named(iri)).collect());
            }
            _ => {
                let keyword = |sort| Keyword::from_name(&name.replace("Property", sort));
                let keywords =
                    [(keyword("ObjectProperty"), Kind::Property), (keyword("DataProperty"), Kind::DataProperty)];
                let tests = Vec::from_iter(keywords.into_iter().filter_map(|(keyword, kind)| Some((keyword?, kind))));
                let cases =
                    tests.iter().flat_map(|&(keyword, kind)| declared(kind).map(move |entity| (keyword, vec![entity])));
                return if tests.is_empty() {
                    Err(unanswered(name))
                } else {
                    Ok(self.entailed(cases.collect())?.iter().map(|case| self.named(case[0])).collect())
                };
            }
        };
        Ok(declared(kind)
            .filter(|&entity| !self.ontology.names.iri(entity).starts_with("_:"))
            .map(|entity| self.named(entity))
            .collect())
    }

    pub fn tested(&self, name: &str, subjects: &Slot, objects: &Slot) -> Result<Pairs> {
        let mut cases = Vec::new();
        for &(_, keyword, kinds) in TESTED.iter().filter(|entry| entry.0 == name) {
            let [subjects, objects] = [(kinds[0], subjects), (kinds[1], objects)].map(|(kind, slot)| {
                Vec::from_iter(
                    self.candidates(kind, slot)
                        .into_iter()
                        .filter(|entity| kind == Kind::Class || !entity.is_built_in()),
                )
            });
            if subjects.len() * objects.len() > MAX_TESTS {
                return Err(Error::Limit(format!("the pattern with `{name}` has more than {MAX_TESTS} candidates")));
            }
            cases.extend(
                subjects
                    .iter()
                    .flat_map(|&subject| objects.iter().map(move |&object| (keyword, vec![subject, object]))),
            );
        }
        if TESTED.iter().all(|entry| entry.0 != name) {
            return Err(unanswered(name));
        }
        let mut pairs =
            Vec::from_iter(self.entailed(cases)?.iter().map(|case| (self.named(case[0]), self.named(case[1]))));
        if name == "range" {
            pairs.extend(self.data_ranges(subjects)?);
        }
        Ok(pairs)
    }

    /// Each data property with each datatype of the ontology that holds all its values.
    fn data_ranges(&self, subjects: &Slot) -> Result<Pairs> {
        let terms = &self.solver.kb.terms;
        let datatypes = terms.ranges.values().ids().filter(|&range| terms.iri_of(Part::Range(range)).is_some());
        let properties =
            self.candidates(Kind::DataProperty, subjects).into_iter().filter(|entity| !entity.is_built_in());
        let axioms = Vec::from_iter(properties.flat_map(|property| {
            datatypes.clone().map(move |range| Axiom::DataRange(DataPropertyId(property.number), range))
        }));
        let follows = self.reasoner.follow(self.solver.kb.clone().into_owned(), &axioms, self.budget)?;
        let parts = axioms.iter().zip(follows).filter(|entry| entry.1).map(|(axiom, _)| axiom.split().1);
        Ok(parts.map(|parts| (self.ontology.term(parts[0]), self.ontology.term(parts[1]))).collect())
    }

    /// The operands of those axioms that follow.
    fn entailed(&self, cases: Vec<(Keyword, Vec<Entity>)>) -> Result<Vec<Vec<Entity>>> {
        let terms = &self.solver.kb.terms;
        let is_named = |entity: &Entity| !self.ontology.names.iri(*entity).starts_with("_:");
        let compose = |(keyword, operands): (Keyword, Vec<Entity>)| {
            Some((
                Axiom::compose(keyword, &Vec::from_iter(operands.iter().map(|&entity| terms.entity_part(entity))))?,
                operands,
            ))
        };
        let (axioms, cases): (Vec<_>, Vec<_>) =
            cases.into_iter().filter(|case| case.1.iter().all(is_named)).filter_map(compose).unzip();
        let follows = self.reasoner.follow(self.solver.kb.clone().into_owned(), &axioms, self.budget)?;
        Ok(cases.into_iter().zip(follows).filter_map(|(case, follows)| follows.then_some(case)).collect())
    }
}

fn unanswered(name: &str) -> Error {
    Error::Limit(format!("patterns with the reserved word `{name}` are not answered"))
}
