//! The lines of terms, relations and instances that are logical axioms.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::Reader;
use super::clause::{Clause, Pieces, Stanza, words};
use crate::ontology::Keyword::{self, *};
use crate::ontology::{Axiom, Declared, Kind, Part};
use crate::read::sink::cardinality;

type Words<'t> = SmallVec<[Cow<'t, str>; 2]>;

const TERM_TAGS: [&str; 4] = ["is_a", "relationship", "disjoint_from", "equivalent_to"];
const INSTANCE_TAGS: [&str; 2] = ["instance_of", "relationship"];

const RELATION_TAGS: [(&str, Keyword); 15] = [
    ("is_a", SubObjectPropertyOf),
    ("disjoint_from", DisjointObjectProperties),
    ("inverse_of", InverseObjectProperties),
    ("equivalent_to", EquivalentObjectProperties),
    ("domain", ObjectPropertyDomain),
    ("range", ObjectPropertyRange),
    ("transitive_over", ObjectPropertyChain),
    ("holds_over_chain", ObjectPropertyChain),
    ("equivalent_to_chain", ObjectPropertyChain),
    ("is_transitive", TransitiveObjectProperty),
    ("is_reflexive", ReflexiveObjectProperty),
    ("is_symmetric", SymmetricObjectProperty),
    ("is_asymmetric", AsymmetricObjectProperty),
    ("is_functional", FunctionalObjectProperty),
    ("is_inverse_functional", InverseFunctionalObjectProperty),
];

impl<'t> Reader<'t, '_, '_> {
    pub fn stanza(&mut self, stanza: &Stanza<'t>) {
        let kind = match stanza.kind {
            "Term" => Kind::Class,
            "Typedef" => Kind::Property,
            "Instance" => Kind::Individual,
            other => return self.sink.unread(format!("a stanza of the unknown kind [{other}]"), stanza.line),
        };
        let Some(id) = stanza.find("id").map(Clause::first_word).filter(|id| !id.is_empty()) else {
            return self.sink.unread(format!("a [{}] without an id", stanza.kind), stanza.line);
        };
        let iri = self.ids.iri(&id);
        let is_metadata = kind == Kind::Property && self.ids.metadata.contains(&iri);
        let declared = if is_metadata { Declared::AnnotationProperty } else { Declared::Entity(kind) };
        self.sink.declare(declared, &iri, Vec::new());
        let own = (!is_metadata).then(|| self.sink.entity(kind, &iri));
        for clause in &stanza.clauses {
            match own {
                Some(own) if self.is_logical(kind, clause) => self.axiom(own, clause),
                Some(_) if matches!(clause.tag, "intersection_of" | "union_of") && kind == Kind::Class => {}
                _ => self.annotation(declared, &iri, clause),
            }
        }
        self.implied_annotations(&iri, &id, stanza);
        if let Some(own) = own.filter(|_| kind == Kind::Class) {
            self.definition(own, ObjectIntersectionOf, stanza.all("intersection_of"));
            self.definition(own, ObjectUnionOf, stanza.all("union_of"));
        }
    }

    fn is_logical(&self, kind: Kind, clause: &Clause) -> bool {
        let by_tag = match kind {
            Kind::Class => TERM_TAGS.contains(&clause.tag),
            Kind::Individual => INSTANCE_TAGS.contains(&clause.tag),
            _ => return RELATION_TAGS.iter().any(|entry| entry.0 == clause.tag) && clause.first_word() != "false",
        };
        let metadata = &self.ids.metadata;
        by_tag
            && (clause.tag != "relationship"
                || metadata.is_empty()
                || !metadata.contains(&self.ids.iri(&clause.first_word())))
    }

    fn unread(&mut self, clause: &Clause) {
        self.sink.unread(format!("{}: {}", clause.tag, clause.value), clause.line);
    }

    fn entity(&mut self, kind: Kind, id: &str) -> Part {
        self.sink.entity(kind, &self.ids.iri(id))
    }

    fn axiom(&mut self, own: Part, clause: &Clause) {
        let pieces = clause.pieces();
        let ids: Words = words(pieces.main).collect();
        let axiom = match own {
            Part::Concept(_) => self.term_axiom(own, clause.tag, &ids, &pieces),
            Part::Role(_) => self.relation_axiom(own, clause.tag, &ids),
            _ => self.instance_axiom(own, clause.tag, &ids),
        };
        let Some(axiom) = axiom else { return self.unread(clause) };
        let annotations = self.axiom_annotations(clause.tag, &pieces);
        self.sink.add(axiom, clause.line, annotations);
    }

    fn term_axiom(&mut self, mut own: Part, tag: &str, ids: &Words, pieces: &Pieces) -> Option<Axiom> {
        if let Some(relation) = pieces.qualifier("gci_relation").filter(|relation| !relation.is_empty()) {
            let no_qualifiers = Pieces { main: "", qualifiers: SmallVec::new() };
            let condition = self.restriction(relation, pieces.qualifier("gci_filler")?, &no_qualifiers)?;
            own = self.sink.terms().compose(ObjectIntersectionOf, &[own, condition])?;
        }
        let keyword = match (tag, ids.len()) {
            ("is_a", 1) | ("relationship", 2) => SubClassOf,
            ("disjoint_from", 1) => DisjointClasses,
            ("equivalent_to", 1) => EquivalentClasses,
            _ => return None,
        };
        Axiom::compose(keyword, &[own, self.operand(ids, pieces)?])
    }

    fn relation_axiom(&mut self, own: Part, tag: &str, ids: &Words) -> Option<Axiom> {
        let (_, keyword) = RELATION_TAGS.into_iter().find(|entry| entry.0 == tag)?;
        let parts = match (tag, &ids[..]) {
            (_, [flag]) if keyword.shape().sort_at(1).is_none() => (flag == "true").then(|| vec![own])?,
            ("domain" | "range", [class]) => vec![own, self.entity(Kind::Class, class)],
            ("transitive_over", [other]) => vec![own, self.entity(Kind::Property, other), own],
            ("holds_over_chain" | "equivalent_to_chain", [_, _, ..]) => {
                ids.iter().map(|id| self.entity(Kind::Property, id)).chain([own]).collect()
            }
            (_, [other]) if keyword != ObjectPropertyChain => vec![own, self.entity(Kind::Property, other)],
            _ => return None,
        };
        Axiom::compose(keyword, &parts)
    }

    fn instance_axiom(&mut self, own: Part, tag: &str, ids: &Words) -> Option<Axiom> {
        match (tag, &ids[..]) {
            ("instance_of", [class]) => Axiom::compose(ClassAssertion, &[self.entity(Kind::Class, class), own]),
            ("relationship", [relation, other]) => Axiom::compose(
                ObjectPropertyAssertion,
                &[self.entity(Kind::Property, relation), own, self.entity(Kind::Individual, other)],
            ),
            _ => None,
        }
    }

    /// One bad line spoils the whole definition, since without that operand it would say too much.
    fn definition<'c>(&mut self, own: Part, keyword: Keyword, clauses: impl Iterator<Item = &'c Clause<'c>>) {
        let (mut operands, mut annotations, mut line) = (Vec::new(), Vec::new(), None);
        for clause in clauses {
            let pieces = clause.pieces();
            let Some(operand) = self.operand(&words(pieces.main).collect(), &pieces) else {
                return self.unread(clause);
            };
            operands.push(operand);
            annotations.extend(self.axiom_annotations(clause.tag, &pieces));
            line.get_or_insert(clause.line);
        }
        if let Some(line) = line
            && let Some(definition) = self.sink.terms().compose(keyword, &operands)
            && let Some(axiom) = Axiom::compose(EquivalentClasses, &[own, definition])
        {
            self.sink.add(axiom, line, annotations);
        }
    }

    fn operand(&mut self, ids: &Words, pieces: &Pieces) -> Option<Part> {
        match &ids[..] {
            [class] => Some(self.entity(Kind::Class, class)),
            [relation, class] => self.restriction(relation, class, pieces),
            _ => None,
        }
    }

    fn restriction(&mut self, relation: &str, class: &str, pieces: &Pieces) -> Option<Part> {
        let (role, filler) = (self.entity(Kind::Property, relation), self.entity(Kind::Class, class));
        let count = |name| pieces.qualifier(name).map(cardinality).transpose().ok();
        let (exact, min, max) = (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?);
        let holds = |name| pieces.qualifier(name) == Some("true");
        if pieces.qualifiers.is_empty() && self.ids.class_level.contains(relation) {
            let value = self.entity(Kind::Individual, class);
            return self.sink.terms().compose(ObjectHasValue, &[role, value]);
        }
        let terms = self.sink.terms();
        let mut counted = |keyword, count: Option<Part>| terms.compose(keyword, &[count?, role, filler]);
        let operands = match (exact, min.or(max)) {
            _ if exact.or(max) == Some(Part::Count(0)) => {
                let outside = terms.compose(ObjectComplementOf, &[filler])?;
                return terms.compose(ObjectAllValuesFrom, &[role, outside]);
            }
            (Some(_), _) => return counted(ObjectExactCardinality, exact),
            (_, Some(_)) => [counted(ObjectMinCardinality, min), counted(ObjectMaxCardinality, max)],
            _ if !holds("all_only") => return terms.compose(ObjectSomeValuesFrom, &[role, filler]),
            _ => [Some(ObjectAllValuesFrom), holds("all_some").then_some(ObjectSomeValuesFrom)]
                .map(|keyword| terms.compose(keyword?, &[role, filler])),
        };
        terms.compose(ObjectIntersectionOf, &Vec::from_iter(operands.into_iter().flatten()))
    }
}
