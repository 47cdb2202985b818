//! RDF/XML and Turtle: axioms mapped to triples.

use std::io;

use hashbrown::HashSet;
use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use oxrdfxml::RdfXmlSerializer;

use super::functional::escape_iri;
use super::owl_xml::xml_characters;
use super::statements::{Header, Items, Statements, language_tag};
use super::turtle::Turtle;
use super::{Format, Out};
use crate::ontology::Keyword::{self, *};
use crate::ontology::rdf::{
    ASPECTS, ATOMS, CHARACTERISTICS, CONNECTIVES, DECLARATIONS, GROUPS, Mapping, RELATIONS, RESTRICTIONS, Word,
};
use crate::ontology::vocabulary::{RDFS, XSD};
use crate::ontology::{Annotation, Axiom, Declared, LiteralId, Ontology, Part, Remark, Sort, Statement};

pub(super) fn write<'o>(statements: Statements<'o, impl Items<'o>>, format: Format, out: &mut Out) -> io::Result<()> {
    let mut prefixes = statements.header.prefixes();
    prefixes.declare("rdfs", RDFS);
    let prefixes = prefixes.iter().filter(|entry| entry.0 != "xml");
    if format == Format::Turtle {
        let mut turtle = Turtle::start(prefixes, out)?;
        triples(statements, false, |triple| turtle.triple(triple))?;
        turtle.finish()
    } else {
        let declare = |serializer: RdfXmlSerializer, (prefix, iri)| {
            serializer.clone().with_prefix(prefix, iri).unwrap_or(serializer)
        };
        let mut serializer = prefixes.fold(RdfXmlSerializer::new(), declare).for_writer(out);
        triples(statements, true, |triple| serializer.serialize_triple(triple))?;
        io::Write::write_all(serializer.finish()?, b"\n")
    }
}

fn triples<'o>(
    statements: Statements<'o, impl Items<'o>>,
    for_xml: bool,
    mut print: impl FnMut(&Triple) -> io::Result<()>,
) -> io::Result<()> {
    let Statements { ontology, header, items } = statements;
    let mut mapper = Mapper {
        ontology,
        for_xml,
        triples: Vec::new(),
        blanks: 0,
        typed: HashSet::new(),
        declares: header.prefixes.is_none(),
    };
    mapper.header(&header);
    for (statement, annotations) in items {
        mapper.triples.drain(..).try_for_each(|triple| print(&triple))?;
        match statement {
            Statement::Axiom(axiom) => mapper.axiom(&axiom, annotations),
            Statement::Remark(remark) => mapper.remark(remark, annotations),
        }
    }
    mapper.triples.iter().try_for_each(print)
}

fn named(iri: &str) -> Term {
    NamedNode::new_unchecked(escape_iri(iri)).into()
}

impl From<Word> for Term {
    fn from(word: Word) -> Self {
        named(&word.iri())
    }
}

fn word_for(table: &[Mapping], keyword: Keyword) -> impl DoubleEndedIterator<Item = Word> {
    table.iter().filter(move |mapping| mapping.1 == keyword || mapping.2 == keyword).map(|mapping| mapping.0)
}

fn type_of(declared: Declared) -> Word {
    DECLARATIONS.into_iter().find(|entry| entry.1 == declared).map_or(Word::Class, |entry| entry.0)
}

struct Mapper<'o> {
    ontology: &'o Ontology,
    for_xml: bool,
    triples: Vec<Triple>,
    blanks: usize,
    /// The entities and variables that have been given their type.
    typed: HashSet<Part>,
    /// Whether entities are declared when they are first used, since RDF cannot be read without that.
    declares: bool,
}

impl Mapper<'_> {
    fn add(&mut self, subject: &Term, predicate: impl Into<Term>, object: impl Into<Term>) {
        if let (Ok(subject), Term::NamedNode(predicate)) =
            (NamedOrBlankNode::try_from(subject.clone()), predicate.into())
        {
            self.triples.push(Triple::new(subject, predicate, object));
        }
    }

    fn blank(&mut self) -> Term {
        self.blanks += 1;
        BlankNode::new_unchecked(format!("n{}", self.blanks)).into()
    }

    /// A new node with a type and some edges.
    fn node(&mut self, class: Word, edges: impl IntoIterator<Item = (Word, Term)>) -> Term {
        let node = self.blank();
        self.add(&node, Word::Type, class);
        edges.into_iter().for_each(|(predicate, object)| self.add(&node, predicate, object));
        node
    }

    fn header(&mut self, header: &Header) {
        let ontology = header.iri.map_or_else(|| self.blank(), named);
        self.add(&ontology, Word::Type, Word::Ontology);
        header.version.iter().for_each(|version| self.add(&ontology, Word::VersionIri, named(version)));
        header.imports.iter().for_each(|import| self.add(&ontology, Word::Imports, named(import)));
        self.annotate(&ontology, header.annotations);
        let declares = std::mem::replace(&mut self.declares, true);
        header.declared.iter().for_each(|&entity| _ = self.term(self.ontology.kb.terms.entity_part(entity)));
        self.declares = declares;
    }

    fn annotate(&mut self, node: &Term, annotations: &[Annotation]) {
        for annotation in annotations {
            let (property, value) = (self.term(Part::Symbol(annotation.property)), self.term(annotation.value));
            self.state(Word::Annotation, [node.clone(), property, value], &annotation.annotations);
        }
    }

    /// A triple, reified as the given type if it has annotations.
    fn state(&mut self, class: Word, [subject, predicate, object]: [Term; 3], annotations: &[Annotation]) {
        self.add(&subject, predicate.clone(), object.clone());
        if !annotations.is_empty() {
            let node = self.node(
                class,
                [
                    (Word::AnnotatedSource, subject),
                    (Word::AnnotatedProperty, predicate),
                    (Word::AnnotatedTarget, object),
                ],
            );
            self.annotate(&node, annotations);
        }
    }

    fn remark(&mut self, remark: Remark, annotations: &[Annotation]) {
        let triple = match remark {
            Remark::Declaration(declared, iri) => {
                [self.term(Part::Symbol(iri)), Word::Type.into(), type_of(declared).into()]
            }
            Remark::Assertion(property, subject, value) => {
                [subject, Part::Symbol(property), value].map(|part| self.term(part))
            }
            Remark::About(aspect, property, other) => {
                [self.term(Part::Symbol(property)), ASPECTS[aspect as usize].0.into(), self.term(Part::Symbol(other))]
            }
        };
        self.state(Word::Axiom, triple, annotations);
    }

    fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) {
        let (keyword, parts) = axiom.split();
        if let Some(node) = self.axiom_node(axiom, keyword, &parts) {
            return self.annotate(&node, annotations);
        }
        let triple = match (keyword, &parts[..]) {
            (ClassAssertion, &[class, individual]) => [self.term(individual), Word::Type.into(), self.term(class)],
            (ObjectPropertyAssertion, &[Part::Role(role), a, b]) if role.is_inverse() => {
                [b, Part::Role(role.inverse()), a].map(|part| self.term(part))
            }
            (ObjectPropertyAssertion | DataPropertyAssertion, &[property, a, b]) => {
                [a, property, b].map(|part| self.term(part))
            }
            (ObjectPropertyChain, &[ref chain @ .., sup]) => {
                [self.term(sup), Word::PropertyChainAxiom.into(), self.list(chain)]
            }
            (DisjointUnion, &[class, ref rest @ ..]) => {
                [self.term(class), Word::DisjointUnionOf.into(), self.list(rest)]
            }
            (HasKey, &[class, ref rest @ ..]) => [self.term(class), Word::HasKey.into(), self.list(rest)],
            (_, &[property]) if let Some(class) = word_for(&CHARACTERISTICS, keyword).next() => {
                [self.term(property), Word::Type.into(), class.into()]
            }
            _ => {
                for (pair, word) in parts.windows(2).zip(word_for(&RELATIONS, keyword).next().iter().cycle()) {
                    let triple = [self.term(pair[0]), (*word).into(), self.term(pair[1])];
                    self.state(Word::Axiom, triple, annotations);
                }
                return;
            }
        };
        self.state(Word::Axiom, triple, annotations);
    }

    /// The node of an axiom that is more than one triple.
    fn axiom_node(&mut self, axiom: &Axiom, keyword: Keyword, parts: &[Part]) -> Option<Term> {
        let (class, edges) = match (axiom, keyword) {
            (Axiom::Rule(rule), _) => {
                let (body, head) = parts.split_at(rule.body.len());
                (Word::Imp, vec![(Word::Body, self.list(body)), (Word::Head, self.list(head))])
            }
            (_, NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion) => {
                let target =
                    if keyword == NegativeDataPropertyAssertion { Word::TargetValue } else { Word::TargetIndividual };
                (
                    Word::NegativePropertyAssertion,
                    self.edges(&[Word::AssertionProperty, Word::SourceIndividual, target], parts),
                )
            }
            _ => (
                word_for(&GROUPS, keyword).next().filter(|_| parts.len() > 2)?,
                vec![(Word::Members, self.list(parts))],
            ),
        };
        Some(self.node(class, edges))
    }

    fn edges(&mut self, predicates: &[Word], parts: &[Part]) -> Vec<(Word, Term)> {
        predicates.iter().zip(parts).map(|(&predicate, &part)| (predicate, self.term(part))).collect()
    }

    fn list(&mut self, parts: &[Part]) -> Term {
        parts.iter().rev().fold(Word::Nil.into(), |rest: Term, &part| {
            let (first, cell) = (self.term(part), self.blank());
            self.add(&cell, Word::First, first);
            self.add(&cell, Word::Rest, rest);
            cell
        })
    }

    fn term(&mut self, part: Part) -> Term {
        let (terms, names) = (&self.ontology.kb.terms, &self.ontology.names);
        let (term, class) = match (terms.as_entity(part), terms.split(part), part) {
            (Some(entity), ..) if names.iri(entity).starts_with("_:") => {
                return BlankNode::new_unchecked(format!("b{}", entity.number)).into();
            }
            (Some(entity), ..) => (
                named(names.iri(entity)),
                (self.declares && !entity.is_built_in()).then(|| type_of(Declared::Entity(entity.kind))),
            ),
            (_, Some((keyword, parts)), _) => return self.compound(keyword, &parts),
            (.., Part::Literal(literal)) => return self.literal(literal),
            (.., Part::Count(count)) => {
                return Literal::new_typed_literal(
                    count.to_string(),
                    NamedNode::new_unchecked([XSD, "nonNegativeInteger"].concat()),
                )
                .into();
            }
            (.., Part::Facet(facet, value)) => {
                let node = self.blank();
                self.add(&node, named(&terms.symbols[facet]), self.literal(value));
                return node;
            }
            _ => (
                named(terms.iri_of(part).unwrap_or_default()),
                matches!(part, Part::Variable(_)).then_some(Word::Variable),
            ),
        };
        if let Some(class) = class.filter(|_| self.typed.insert(part)) {
            self.add(&term, Word::Type, class);
        }
        term
    }

    fn compound(&mut self, keyword: Keyword, parts: &[Part]) -> Term {
        let shape = keyword.shape();
        let (class, edges) = if let Some((class, _, slots)) = ATOMS.into_iter().find(|atom| atom.1 == keyword) {
            let mut edges = self.edges(slots, parts);
            edges.extend((keyword == BuiltInAtom).then(|| (Word::Arguments, self.list(&parts[1..]))));
            (class, edges)
        } else if let Some(word) = word_for(&CONNECTIVES, keyword).next_back() {
            let operands = if shape.more.is_some() { self.list(parts) } else { self.term(parts[0]) };
            (if shape.result == Sort::Range { Word::Datatype } else { Word::Class }, vec![(word, operands)])
        } else if keyword == DatatypeRestriction {
            (
                Word::Datatype,
                vec![(Word::OnDatatype, self.term(parts[0])), (Word::WithRestrictions, self.list(&parts[1..]))],
            )
        } else if keyword == ObjectInverseOf {
            let (inverted, node) = (self.term(parts[0]), self.blank());
            self.add(&node, Word::InverseOf, inverted);
            return node;
        } else {
            (Word::Restriction, self.restriction(keyword, parts))
        };
        self.node(class, edges)
    }

    fn restriction(&mut self, keyword: Keyword, parts: &[Part]) -> Vec<(Word, Term)> {
        let mut words = word_for(&RESTRICTIONS, keyword);
        let word = if parts.len() == 3 { words.next_back() } else { words.next() }.unwrap_or(Word::HasSelf);
        match parts {
            [Part::Count(_), Part::Data(_), ..] => self.edges(&[word, Word::OnProperty, Word::OnDataRange], parts),
            [Part::Count(_), ..] => self.edges(&[word, Word::OnProperty, Word::OnClass], parts),
            [property] => vec![(Word::OnProperty, self.term(*property)), (word, Literal::from(true).into())],
            _ => self.edges(&[Word::OnProperty, word], parts),
        }
    }

    fn literal(&self, literal: LiteralId) -> Term {
        let terms = &self.ontology.kb.terms;
        let literal = terms.literals[literal];
        let text = &terms.symbols[literal.lexical];
        let text = if self.for_xml { xml_characters(text) } else { text.into() };
        match literal.language {
            Some(language) => {
                Literal::new_language_tagged_literal_unchecked(text, language_tag(&terms.symbols[language])).into()
            }
            None => {
                Literal::new_typed_literal(text, NamedNode::new_unchecked(escape_iri(&terms.symbols[literal.datatype])))
                    .into()
            }
        }
    }
}
