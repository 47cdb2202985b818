//! OWL/XML, one axiom a line.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Out;
use super::functional::escape_iri;
use super::statements::{Items, Statements, language_tag, layout};
use crate::ontology::vocabulary::{OWL, XSD_STRING};
use crate::ontology::{Annotation, Aspect, Axiom, Keyword, LiteralId, Ontology, Part, Remark, Statement, Symbol};

/// The text without the characters that XML cannot hold, even escaped.
pub(super) fn xml_characters(text: &str) -> Cow<'_, str> {
    let is_banned = |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    if text.contains(is_banned) { text.replace(is_banned, "\u{fffd}").into() } else { text.into() }
}

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(xml_characters(text)).replace('\r', "&#13;")
}

fn iri(iri: &str) -> String {
    escaped(&escape_iri(iri))
}

pub(super) fn write<'o>(statements: Statements<'o, impl Items<'o>>, out: &mut Out) -> io::Result<()> {
    let Statements { ontology, header, items } = statements;
    write!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"{OWL}\"")?;
    for (name, value) in [("ontologyIRI", header.iri), ("versionIRI", header.version)] {
        value.iter().try_for_each(|value| write!(out, " {name}=\"{}\"", iri(value)))?;
    }
    writeln!(out, ">")?;
    header
        .prefixes()
        .iter()
        .try_for_each(|(prefix, namespace)| writeln!(out, "<Prefix name=\"{prefix}\" IRI=\"{}\"/>", iri(namespace)))?;
    header.imports.iter().try_for_each(|import| writeln!(out, "<Import>{}</Import>", iri(import)))?;
    let printer = Printer(ontology);
    header.annotations.iter().try_for_each(|annotation| writeln!(out, "{}", printer.annotation(annotation)))?;
    for &entity in &header.declared {
        writeln!(out, "<Declaration>{}</Declaration>", printer.part(ontology.kb.terms.entity_part(entity)))?;
    }
    for (statement, annotations) in items {
        let (name, content) = match statement {
            Statement::Axiom(axiom) => printer.axiom(&axiom),
            Statement::Remark(remark) => (remark.keyword(), printer.remark(remark)),
        };
        writeln!(out, "<{name}>{}{content}</{name}>", printer.annotations(annotations))?;
    }
    writeln!(out, "</Ontology>")
}

struct Printer<'o>(&'o Ontology);

impl Printer<'_> {
    fn symbol(&self, symbol: Symbol) -> String {
        iri(&self.0.kb.terms.symbols[symbol])
    }

    fn named(&self, element: &str, symbol: Symbol) -> String {
        format!("<{element} IRI=\"{}\"/>", self.symbol(symbol))
    }

    fn annotations(&self, annotations: &[Annotation]) -> String {
        annotations.iter().map(|annotation| self.annotation(annotation)).collect()
    }

    fn annotation(&self, Annotation { property, value, annotations }: &Annotation) -> String {
        let property = self.named("AnnotationProperty", *property);
        format!("<Annotation>{}{property}{}</Annotation>", self.annotations(annotations), self.part(*value))
    }

    fn remark(&self, remark: Remark) -> String {
        let property = |symbol| self.named("AnnotationProperty", symbol);
        match remark {
            Remark::Declaration(declared, name) => self.named(declared.keyword(), name),
            Remark::Assertion(name, subject, value) => property(name) + &self.parts(&[subject, value]),
            Remark::About(Aspect::SuperProperty, name, other) => property(name) + &property(other),
            Remark::About(_, name, other) => property(name) + &self.part(Part::Symbol(other)),
        }
    }

    fn axiom(&self, axiom: &Axiom) -> (&'static str, String) {
        let (keyword, parts) = axiom.split();
        let (name, runs) = layout(axiom, keyword, &parts);
        let run = |(name, parts): (Option<&str>, &[Part])| match (name, parts) {
            (Some(name), _) if !name.is_empty() => format!("<{name}>{}</{name}>", self.parts(parts)),
            (_, [Part::Symbol(datatype), rest @ ..]) => self.named("Datatype", *datatype) + &self.parts(rest),
            _ => self.parts(parts),
        };
        (name, runs.map(run).concat())
    }

    fn parts(&self, parts: &[Part]) -> String {
        parts.iter().map(|&part| self.part(part)).collect()
    }

    fn part(&self, part: Part) -> String {
        let terms = &self.0.kb.terms;
        if let Some(entity) = terms.as_entity(part) {
            return match self.0.names.iri(entity) {
                name if name.starts_with("_:") => format!("<AnonymousIndividual nodeID=\"b{}\"/>", entity.number),
                name => format!("<{} IRI=\"{}\"/>", entity.kind.keyword(), iri(name)),
            };
        }
        match (terms.split(part), part) {
            (Some((keyword, parts)), _) => self.compound(keyword, &parts),
            (_, Part::Literal(literal)) => self.literal(literal),
            (_, Part::Symbol(name)) => format!("<IRI>{}</IRI>", self.symbol(name)),
            (_, Part::Variable(name)) => self.named("Variable", name),
            (_, Part::Facet(facet, value)) => {
                format!("<FacetRestriction facet=\"{}\">{}</FacetRestriction>", self.symbol(facet), self.literal(value))
            }
            _ => format!("<Datatype IRI=\"{}\"/>", iri(terms.iri_of(part).unwrap_or_default())),
        }
    }

    fn compound(&self, keyword: Keyword, parts: &[Part]) -> String {
        let (attribute, content) = match *parts {
            [Part::Count(count), ref rest @ ..] => (format!(" cardinality=\"{count}\""), self.parts(rest)),
            [Part::Symbol(name), ref rest @ ..] if keyword == Keyword::BuiltInAtom => {
                (format!(" IRI=\"{}\"", self.symbol(name)), self.parts(rest))
            }
            [Part::Symbol(datatype), ref rest @ ..] => {
                (String::new(), self.named("Datatype", datatype) + &self.parts(rest))
            }
            _ => (String::new(), self.parts(parts)),
        };
        format!("<{0}{attribute}>{content}</{0}>", keyword.name())
    }

    fn literal(&self, literal: LiteralId) -> String {
        let terms = &self.0.kb.terms;
        let literal = terms.literals[literal];
        let attribute = match (literal.language, &terms.symbols[literal.datatype]) {
            (Some(language), _) => format!(" xml:lang=\"{}\"", language_tag(&terms.symbols[language])),
            (None, XSD_STRING) => String::new(),
            (None, datatype) => format!(" datatypeIRI=\"{}\"", iri(datatype)),
        };
        format!("<Literal{attribute}>{}</Literal>", escaped(&terms.symbols[literal.lexical]))
    }
}
