//! The axiom, if any, of which a triple is the main one.

use super::expressions::pick;
use super::graph::{Edge, Node};
use super::kinds::PropertyKind;
use super::{Fault, Mapped, Mapper, OrUnclear};
use crate::ontology::Keyword::{self, *};
use crate::ontology::rdf::{
    ASPECTS, CHARACTERISTICS, CONNECTIVES, DECLARATIONS, GROUPS, Mapping, RELATIONS, RESTRICTIONS, Word,
};
use crate::ontology::vocabulary::{OWL, SWRL, is_datatype, local_name};
use crate::ontology::{Axiom, ConceptId, Declared, Kind, Part, Remark, Sort, Statement};

type Stated = Mapped<Option<Statement>>;

fn stated(keyword: Keyword, parts: &[Part]) -> Stated {
    Ok(Some(Statement::Axiom(Axiom::compose(keyword, parts).or_unclear()?)))
}

fn is_usually_annotation(property: &str) -> bool {
    let namespaces = [
        "http://purl.org/dc/",
        "http://www.w3.org/2004/02/skos/",
        "http://www.geneontology.org/formats/oboInOwl#",
        "http://purl.obolibrary.org/obo/IAO_",
    ];
    namespaces.iter().any(|namespace| property.starts_with(namespace))
}

impl Mapper<'_, '_, '_> {
    pub fn statement(&mut self, subject: Node, edge: Edge) -> Stated {
        let (graph, object) = (self.graph, edge.object);
        let Some(word) = edge.predicate.word().filter(|&word| word != Word::Deprecated) else {
            return self.assertion(subject, edge);
        };
        match word {
            Word::Type => self.typing(subject, object),
            Word::InverseOf if graph.is_blank(subject) => Ok(None),
            _ if let Some(mapping) = word.mapping(&RELATIONS) => self.relation(mapping, subject, object),
            Word::DisjointUnionOf => self.axiom(DisjointUnion, &[vec![subject], self.list(object)?].concat()),
            Word::PropertyChainAxiom => self.axiom(ObjectPropertyChain, &[self.list(object)?, vec![subject]].concat()),
            Word::HasKey => self.key(subject, object),
            _ if graph.is_blank(subject) => Ok(None),
            // OWL 1 defines a class by describing its own node.
            _ if let Some(mapping) = word.mapping(&CONNECTIVES) => {
                let is_data = self.kinds.is_data(graph, subject);
                self.connective(pick(mapping, is_data), object)
                    .and_then(|definition| self.definition(subject, definition))
            }
            Word::OnProperty | Word::OnDatatype => self
                .expression(subject, word == Word::OnDatatype)
                .and_then(|definition| self.definition(subject, definition)),
            _ => Ok(None),
        }
    }

    fn axiom(&mut self, keyword: Keyword, nodes: &[Node]) -> Stated {
        stated(keyword, &self.parts(keyword, nodes)?)
    }

    fn definition(&mut self, subject: Node, definition: Part) -> Stated {
        let keyword = if matches!(definition, Part::Range(_)) { DatatypeDefinition } else { EquivalentClasses };
        stated(keyword, &[self.part(keyword.shape().needs[0], subject)?, definition])
    }

    fn relation(&mut self, mapping: Mapping, subject: Node, object: Node) -> Stated {
        let graph = self.graph;
        let between_properties = mapping.1.shape().sort_at(1) == Some(Sort::Role);
        let on_property = mapping.1.shape().needs[0] == Sort::Role;
        let is_annotation = |node| self.kinds.of(node) == Some(PropertyKind::Annotation);
        if on_property && (is_annotation(subject) || (between_properties && is_annotation(object))) {
            return Ok(self.about_annotation_property(mapping.0, subject, object));
        }
        let is_data = match mapping.0 {
            _ if on_property => self.holds_data(subject, (mapping.0 == Word::Range).then_some(object)),
            _ => self.kinds.is_data(graph, subject) || (graph.is_blank(object) && self.kinds.is_data(graph, object)),
        };
        self.axiom(pick(mapping, is_data), &[subject, object])
    }

    fn about_annotation_property(&mut self, predicate: Word, property: Node, other: Node) -> Option<Statement> {
        let (_, aspect) =
            ASPECTS.into_iter().find(|entry| entry.0 == predicate).filter(|_| self.sink.keeps_annotations())?;
        let (property, other) = (self.graph.iri(property)?, self.graph.iri(other)?);
        Some(Statement::Remark(Remark::About(aspect, self.sink.symbol(property), self.sink.symbol(other))))
    }

    fn key(&mut self, class: Node, list: Node) -> Stated {
        let mut parts = vec![self.part(Sort::Concept, class)?];
        for property in self.list(list)? {
            parts.push(self.part(if self.holds_data(property, None) { Sort::Data } else { Sort::Role }, property)?);
        }
        stated(HasKey, &parts)
    }

    fn typing(&mut self, subject: Node, class: Node) -> Stated {
        let graph = self.graph;
        match class.word() {
            None | Some(Word::Resource) if self.is_about_the_document(subject) => Ok(None),
            None if self.is_reserved(class)
                && !matches!(graph.iri(class).map(local_name), Some("Thing" | "Nothing")) =>
            {
                Err(Fault::Unclear)
            }
            None => self.axiom(ClassAssertion, &[class, subject]),
            Some(word) if let Some(mapping) = word.mapping(&CHARACTERISTICS) => match self.kinds.of(subject) {
                Some(PropertyKind::Annotation) => Ok(None),
                // OWL 1 Full's way to state a key.
                Some(PropertyKind::Data) if word == Word::InverseFunctionalProperty => {
                    stated(HasKey, &[Part::Concept(ConceptId::TOP), self.part(Sort::Data, subject)?])
                }
                _ => self.axiom(pick(mapping, self.holds_data(subject, None)), &[subject]),
            },
            Some(word) if let Some(mapping) = word.mapping(&GROUPS) => self.group(mapping, subject),
            Some(Word::NegativePropertyAssertion) => self.negative_assertion(subject),
            Some(Word::Imp) => self.rule(subject),
            Some(word) => Ok(self.declaration(subject, word)),
        }
    }

    fn declaration(&mut self, subject: Node, word: Word) -> Option<Statement> {
        let iri = self.graph.iri(subject)?;
        let is_class =
            matches!(word, Word::RdfsClass | Word::DeprecatedClass) && !self.kinds.is_data(self.graph, subject);
        let word = if is_class && subject.word().is_none() && !self.graph.is_a(subject, Word::Class) {
            Word::Class
        } else {
            word
        };
        let (_, declared) = DECLARATIONS.into_iter().find(|entry| entry.0 == word)?;
        if is_class {
            self.sink.register(Declared::Entity(Kind::Class), iri);
        }
        self.sink.keeps_annotations().then(|| Statement::Remark(Remark::Declaration(declared, self.sink.symbol(iri))))
    }

    fn group(&mut self, mapping: Mapping, node: Node) -> Stated {
        self.explained.insert(node);
        let list = self.graph.object(node, Word::Members).or(self.graph.object(node, Word::DistinctMembers));
        let members = self.list(list.or_unclear()?)?;
        let is_data = members.iter().any(|&member| self.holds_data(member, None));
        self.axiom(pick(mapping, is_data), &members)
    }

    fn negative_assertion(&mut self, node: Node) -> Stated {
        self.explained.insert(node);
        let object = |word| self.graph.object(node, word).or_unclear();
        let (property, source) = (object(Word::AssertionProperty)?, object(Word::SourceIndividual)?);
        match object(Word::TargetValue) {
            Ok(value) => self.axiom(NegativeDataPropertyAssertion, &[property, source, value]),
            Err(_) => self.axiom(NegativeObjectPropertyAssertion, &[property, source, object(Word::TargetIndividual)?]),
        }
    }

    fn rule(&mut self, node: Node) -> Stated {
        self.explained.insert(node);
        let [body, head] = [Word::Body, Word::Head].map(|side| self.list(self.graph.object(node, side).or_unclear()?));
        let (mut body, mut head) = (self.parts(DLSafeRule, &body?)?, self.parts(DLSafeRule, &head?)?);
        head.iter_mut().for_each(Part::move_to_head);
        body.append(&mut head);
        stated(DLSafeRule, &body)
    }

    /// A triple whose predicate is not a reserved word.
    fn assertion(&mut self, subject: Node, edge: Edge) -> Stated {
        let is_logical = match self.kinds.of(edge.predicate) {
            Some(PropertyKind::Annotation) => false,
            None if self.is_reserved(edge.predicate) => return Err(Fault::Unclear),
            None if self.graph.iri(edge.predicate).is_some_and(is_usually_annotation) => false,
            // An undeclared property that no axiom mentions has no consequences, so this only
            // decides whether the triple makes individuals.
            None => {
                self.may_be_individual(subject) && (edge.object.is_literal() || self.may_be_individual(edge.object))
            }
            Some(PropertyKind::Object) if edge.object.is_literal() => false,
            Some(PropertyKind::Data) if !edge.object.is_literal() => false,
            Some(_) => !self.is_about_the_document(subject),
        };
        match is_logical {
            true if edge.object.is_literal() => {
                self.axiom(DataPropertyAssertion, &[edge.predicate, subject, edge.object])
            }
            true => self.axiom(ObjectPropertyAssertion, &[edge.predicate, subject, edge.object]),
            false => self.annotation_assertion(subject, edge),
        }
    }

    fn is_reserved(&self, node: Node) -> bool {
        self.graph.iri(node).is_some_and(|iri| iri.starts_with(OWL) || iri.starts_with(SWRL))
    }

    fn may_be_individual(&self, node: Node) -> bool {
        let graph = self.graph;
        let is_schema = |edge: &Edge| match edge.predicate.word() {
            Some(Word::Type) => edge.object.word().is_some_and(|class| class != Word::Resource),
            Some(word) => !matches!(word, Word::SameAs | Word::DifferentFrom),
            None => self.kinds.of(edge.predicate).is_none() && graph.iri(edge.predicate).is_some_and(is_datatype),
        };
        let is = |kind| graph.iri(node).is_some_and(|iri| self.sink.is(Declared::Entity(kind), iri));
        let is_other =
            || is(Kind::Class) || self.kinds.of(node).is_some() || graph.edges(node).iter().take(64).any(is_schema);
        node.word().is_none() && (is(Kind::Individual) || !is_other())
    }

    /// Reports a part of an axiom that has no main triple, such as members of nothing.
    pub fn leftover(&mut self, subject: Node, edge: Edge) -> Mapped<()> {
        let is_axiom_part =
            |word: Word| matches!(word, Word::Members | Word::DistinctMembers | Word::SourceIndividual | Word::Body);
        let is_named_restriction = |word: Word| word.mapping(&RESTRICTIONS).is_some() && !self.graph.is_blank(subject);
        match edge.predicate.word() {
            Some(word) if (is_axiom_part(word) || is_named_restriction(word)) && self.explained.insert(subject) => {
                Err(Fault::Unclear)
            }
            _ => Ok(()),
        }
    }
}
