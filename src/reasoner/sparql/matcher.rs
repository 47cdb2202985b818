//! The entailed triples that fit one triple pattern.
//!
//! As the entailment regime says, a variable stands only for what the ontology names, and one in the
//! place of the predicate only for a property.

use std::borrow::Cow;

use hashbrown::HashSet;
use oxrdf::{Dataset, GraphName, NamedNode, NamedOrBlankNode, Quad, Term};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::table::Table;
use super::terms::{constant, named};
use crate::answer::Hierarchy;
use crate::collections::Id;
use crate::error::{Error, Result};
use crate::monitor::Budget;
use crate::ontology::Keyword::{self, *};
use crate::ontology::vocabulary::{OWL, RDF, RDFS, RDFS_LABEL};
use crate::ontology::{Axiom, ClassId, DataPropertyId, Entity, IndividualId, Kind, Ontology, Part, PropertyId, Remark};
use crate::reasoner::Reasoner;
use crate::reasoner::facts::Wanted;
use crate::reasoner::solver::Solver;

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

/// The terms that may stand at one place, or `None` for any.
type Slot = Option<Vec<Term>>;
type Pairs = Vec<(Term, Term)>;

pub(super) struct Matcher<'a, 'o> {
    reasoner: &'a Reasoner<'o>,
    solver: &'a Solver<'o>,
    /// With the expressions of the query.
    ontology: Cow<'o, Ontology>,
    budget: &'a Budget,
    /// The property values and annotations that some pattern may need, and the equalities.
    facts: Vec<[Term; 3]>,
    classes: Option<Hierarchy<'o>>,
}

fn reserved(iri: &str) -> Option<&str> {
    [OWL, RDF, RDFS]
        .iter()
        .find_map(|namespace| iri.strip_prefix(namespace))
        .filter(|_| !crate::ontology::vocabulary::is_annotation_property(iri))
}

impl<'a, 'o> Matcher<'a, 'o> {
    pub fn new<'t>(
        reasoner: &'a Reasoner<'o>,
        solver: &'a Solver<'o>,
        mut ontology: Cow<'o, Ontology>,
        patterns: impl Iterator<Item = &'t TriplePattern>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let predicates = Vec::from_iter(patterns.map(|pattern| constant(&pattern.predicate.clone().into())));
        let is_asked = |iri: &str| predicates.contains(&None) || predicates.contains(&Some(named(iri)));
        let asked = |kind| {
            reasoner.ontology.names.of(kind).iter().skip(2).filter(|entry| is_asked(entry.1)).map(|entry| entry.0)
        };
        let wanted = Wanted {
            roles: asked(Kind::Property).map(|number| PropertyId(number).role()).collect(),
            data: asked(Kind::DataProperty).map(DataPropertyId).collect(),
        };
        let (same_as, individuals) = (
            [OWL, "sameAs"].concat(),
            Vec::from_iter(IndividualId::up_to(reasoner.ontology.kb.terms.individual_count())),
        );
        let mut facts = annotations(reasoner.ontology, is_asked);
        if !solver.is_consistent(budget)? {
            return Err(Error::Inconsistent);
        } else if !wanted.roles.is_empty() || !wanted.data.is_empty() || is_asked(&same_as) {
            let reflexive = individuals.iter().map(|&one| Axiom::Same([one, one].into()));
            for fact in
                reasoner.facts(solver, &mut ontology, &individuals, &wanted, budget)?.into_iter().chain(reflexive)
            {
                match fact.split().1[..] {
                    [property, subject, object] => {
                        facts.push([subject, property, object].map(|part| ontology.term(part)))
                    }
                    [one, other] => facts.push([ontology.term(one), named(&same_as), ontology.term(other)]),
                    _ => {}
                }
            }
        }
        Ok(Self { reasoner, solver, ontology, budget, facts, classes: None })
    }

    /// The solutions of a basic graph pattern, given the tables of its class expressions.
    pub fn solve(&mut self, patterns: &[TriplePattern], mut tables: Vec<Table>) -> Result<Table> {
        let expressions = tables.len();
        for pattern in patterns {
            let slot = |place: &TermPattern| match tables[..expressions].iter().find(|table| table.columns[0] == *place)
            {
                Some(table) => Some(table.rows.iter().map(|row| row[0].clone()).collect()),
                None => constant(place).map(|term| vec![term]),
            };
            let triples = self.triples(&slot(&pattern.subject), &pattern.predicate, &slot(&pattern.object))?;
            tables.push(Table::of_triples(pattern, triples));
        }
        Table::join_all(tables, self.budget)
    }

    pub fn store(&mut self, pattern: &TriplePattern, dataset: &mut Dataset) -> Result<()> {
        for [subject, predicate, object] in self.triples(&None, &pattern.predicate, &None)? {
            if let (Ok(subject), Ok(predicate)) = (NamedOrBlankNode::try_from(subject), NamedNode::try_from(predicate))
            {
                dataset.insert(&Quad::new(subject, predicate, object, GraphName::DefaultGraph));
            }
        }
        Ok(())
    }

    /// It may give triples that do not fit the slots too.
    fn triples(&mut self, subjects: &Slot, predicate: &NamedNodePattern, objects: &Slot) -> Result<Vec<[Term; 3]>> {
        let NamedNodePattern::NamedNode(predicate) = predicate else {
            let same_as = named(&[OWL, "sameAs"].concat());
            return Ok(self.facts.iter().filter(|fact| fact[1] != same_as).cloned().collect());
        };
        let term = Term::from(predicate.clone());
        let pairs = match reserved(predicate.as_str()) {
            None | Some("sameAs") => return Ok(self.facts.iter().filter(|fact| fact[1] == term).cloned().collect()),
            Some("type") => self.types(subjects, objects)?,
            Some(name @ ("subClassOf" | "equivalentClass")) => {
                self.class_pairs(subjects, objects, name == "equivalentClass")?
            }
            Some(name @ ("subPropertyOf" | "equivalentProperty")) => {
                let hierarchies = self.reasoner.property_hierarchies(self.budget)?;
                [hierarchies.objects, hierarchies.data]
                    .iter()
                    .flat_map(|own| self.related(own, subjects, objects, name == "equivalentProperty"))
                    .collect()
            }
            Some(name) => self.tested(name, subjects, objects)?,
        };
        Ok(pairs.into_iter().map(|(subject, object)| [subject, term.clone(), object]).collect())
    }

    fn candidates(&self, kind: Kind, slot: &Slot) -> Vec<Entity> {
        match slot {
            Some(terms) => terms.iter().filter_map(|term| self.ontology.entity_named(kind, term)).collect(),
            None => self.reasoner.ontology.names.entities(kind).collect(),
        }
    }

    fn named(&self, entity: Entity) -> Term {
        named(self.ontology.names.iri(entity))
    }

    fn types(&self, subjects: &Slot, objects: &Slot) -> Result<Pairs> {
        if let Some([object @ Term::NamedNode(class)]) = objects.as_deref()
            && let Some(name) = reserved(class.as_str()).filter(|name| !matches!(*name, "Thing" | "Nothing"))
        {
            return Ok(self.of_kind(name, subjects)?.into_iter().map(|subject| (subject, object.clone())).collect());
        }
        let individuals = Vec::from_iter(
            self.candidates(Kind::Individual, subjects).iter().map(|entity| IndividualId(entity.number)),
        );
        let wanted = HashSet::<_>::from_iter(self.candidates(Kind::Class, objects));
        let types = self
            .solver
            .types(&individuals, &|class| wanted.contains(&Entity::from(class)), self.budget)?
            .ok_or(Error::Inconsistent)?;
        let of_one = |(individual, types): (IndividualId, Vec<ClassId>)| {
            types.into_iter().map(move |class| (self.named(individual.into()), self.named(class.into())))
        };
        Ok(individuals.into_iter().zip(types).flat_map(of_one).collect())
    }

    /// The subjects whose type is this word of OWL.
    fn of_kind(&self, name: &str, subjects: &Slot) -> Result<Vec<Term>> {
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

    fn class_pairs(&mut self, subjects: &Slot, objects: &Slot, is_equivalence: bool) -> Result<Pairs> {
        if self.classes.is_none() {
            let classes = Vec::from_iter(ClassId::up_to(self.solver.kb.terms.class_count()));
            let taxonomy = self.solver.taxonomy(&classes, self.budget)?;
            self.classes = Some(Hierarchy {
                ontology: self.reasoner.ontology,
                entities: classes.into_iter().map(Entity::from).collect(),
                taxonomy,
                indirect: true,
            });
        }
        Ok(self.classes.iter().flat_map(|classes| self.related(classes, subjects, objects, is_equivalence)).collect())
    }

    fn related(&self, hierarchy: &Hierarchy, subjects: &Slot, objects: &Slot, is_equivalence: bool) -> Pairs {
        let [subjects, objects] =
            [subjects, objects].map(|slot| HashSet::<_>::from_iter(self.candidates(hierarchy.entities[0].kind, slot)));
        let members = (0..).zip(&hierarchy.entities).filter(|entry| subjects.contains(entry.1));
        let of_one = |(member, &sub): (u32, &Entity)| {
            let groups = hierarchy.taxonomy.at_or_above(hierarchy.taxonomy.group_of[member], is_equivalence);
            groups
                .into_iter()
                .flat_map(|group| hierarchy.members(group))
                .filter(|sup| objects.contains(sup))
                .map(move |sup| (self.named(sub), self.named(sup)))
        };
        members.flat_map(of_one).collect()
    }

    fn tested(&self, name: &str, subjects: &Slot, objects: &Slot) -> Result<Pairs> {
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

/// The labels of all documents, and the other annotations of the main one if they were kept.
fn annotations(ontology: &Ontology, is_asked: impl Fn(&str) -> bool) -> Vec<[Term; 3]> {
    let remarks = ontology.notes.iter().flat_map(|notes| &notes.remarks).filter_map(|(remark, _)| match *remark {
        Remark::Assertion(property, subject, value) if is_asked(&ontology.kb.terms.symbols[property]) => {
            Some([subject, Part::Symbol(property), value].map(|part| ontology.term(part)))
        }
        _ => None,
    });
    let mut found = HashSet::<_>::from_iter(remarks);
    let labelled = HashSet::<_>::from_iter(
        found.iter().filter(|triple| triple[1] == named(RDFS_LABEL)).map(|triple| triple[0].clone()),
    );
    let labels = ontology.labels.iter().take(if is_asked(RDFS_LABEL) { usize::MAX } else { 0 });
    found.extend(
        labels
            .map(|(iri, label)| [named(iri), named(RDFS_LABEL), oxrdf::Literal::from(label).into()])
            .filter(|triple| !labelled.contains(&triple[0])),
    );
    found.into_iter().collect()
}
