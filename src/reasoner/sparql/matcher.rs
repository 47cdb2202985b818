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
use super::triples;
use crate::answer::Hierarchy;
use crate::collections::Id;
use crate::error::{Error, Result};
use crate::monitor::Budget;
use crate::ontology::vocabulary::{OWL, RDF, RDFS};
use crate::ontology::{ClassId, Entity, IndividualId, Kind, Ontology};
use crate::reasoner::Reasoner;
use crate::reasoner::solver::Solver;

/// The terms that may stand at one place, or `None` for any.
pub(super) type Slot = Option<Vec<Term>>;
pub(super) type Pairs = Vec<(Term, Term)>;

pub(super) struct Matcher<'a, 'o> {
    pub reasoner: &'a Reasoner<'o>,
    pub solver: &'a Solver<'o>,
    /// With the expressions of the query.
    pub ontology: Cow<'o, Ontology>,
    pub budget: &'a Budget,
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
        let facts = triples::gather(reasoner, solver, &mut ontology, patterns, budget)?;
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

    pub fn candidates(&self, kind: Kind, slot: &Slot) -> Vec<Entity> {
        match slot {
            Some(terms) => terms.iter().filter_map(|term| self.ontology.entity_named(kind, term)).collect(),
            None => self.reasoner.ontology.names.entities(kind).collect(),
        }
    }

    pub fn named(&self, entity: Entity) -> Term {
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
}
