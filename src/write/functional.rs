//! OWL functional syntax, one axiom a line.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Out;
use super::statements::{Header, Items, Statements, language_tag, layout};
use crate::answer::Hierarchy;
use crate::collections::Id;
use crate::hierarchy::Group;
use crate::ontology::vocabulary::{OWL, XSD_STRING};
use crate::ontology::{Annotation, Axiom, Entity, LiteralId, Ontology, Part, Remark, Statement};

pub(super) fn write<'o>(statements: Statements<'o, impl Items<'o>>, out: &mut Out) -> io::Result<()> {
    let Statements { ontology, header, items } = statements;
    open(&header, out)?;
    let mut printer = Printer { ontology, text: String::new() };
    for annotation in header.annotations {
        printer.annotation(annotation);
        printer.end_line(out)?;
    }
    for &entity in &header.declared {
        printer.call("Declaration", &[], |printer| {
            printer.group(entity.kind.keyword(), &[ontology.kb.terms.entity_part(entity)])
        });
        printer.end_line(out)?;
    }
    for (statement, annotations) in items {
        match statement {
            Statement::Axiom(axiom) => printer.axiom(&axiom, annotations),
            Statement::Remark(remark) => printer.remark(remark, annotations),
        }
        printer.end_line(out)?;
    }
    writeln!(out, ")")
}

/// The same bytes as for the axioms of a consistent hierarchy, but each name is spelled only once.
pub(super) fn write_hierarchy(hierarchy: &Hierarchy, out: &mut Out) -> io::Result<()> {
    open(&Header::default(), out)?;
    let (mut printer, mut ends) = (Printer { ontology: hierarchy.ontology, text: String::new() }, vec![0]);
    for group in hierarchy.taxonomy.groups() {
        printer.entity(hierarchy.leader(group));
        ends.push(printer.text.len());
    }
    let names = std::mem::take(&mut printer.text);
    let name = |group: Group| &names[ends[group.index()]..ends[group.index() + 1]];
    let keyword = hierarchy.inclusion(hierarchy.entities[1], hierarchy.entities[0]).split().0.name();
    for group in hierarchy.taxonomy.groups() {
        if let Some(equivalence) = hierarchy.equivalence(group) {
            printer.axiom(&equivalence, &[]);
            printer.end_line(out)?;
        }
        for &above in hierarchy.above(group).iter() {
            [keyword, "(", name(group), " ", name(above), ")\n"]
                .iter()
                .try_for_each(|text| out.write_all(text.as_bytes()))?;
        }
    }
    writeln!(out, ")")
}

fn open(header: &Header, out: &mut Out) -> io::Result<()> {
    for (prefix, namespace) in header.prefixes().iter() {
        writeln!(out, "Prefix({prefix}:=<{}>)", escape_iri(namespace))?;
    }
    let names = header.iri.into_iter().chain(header.version).map(|iri| format!("<{}>", escape_iri(iri)));
    writeln!(out, "Ontology({}", Vec::from_iter(names).join(" "))?;
    header.imports.iter().try_for_each(|import| writeln!(out, "Import(<{}>)", escape_iri(import)))
}

pub(crate) fn axiom_text(ontology: &Ontology, axiom: &Axiom) -> String {
    let mut printer = Printer { ontology, text: String::new() };
    printer.axiom(axiom, &[]);
    printer.text
}

/// Percent-encodes what may not stand between angle brackets.
pub(super) fn escape_iri(iri: &str) -> Cow<'_, str> {
    let is_unsafe = |byte: u8| b"<>\"\\^`{|}\x7f".iter().fold(byte <= b' ', |found, &mark| found | (byte == mark));
    // No early exit, so that the test is vectorised.
    if !iri.bytes().fold(false, |found, byte| found | is_unsafe(byte)) {
        return iri.into();
    }
    iri.chars()
        .map(|c| if c.is_ascii() && is_unsafe(c as u8) { format!("%{:02X}", c as u8) } else { c.into() })
        .collect()
}

/// The text in double quotes, with a backslash before each quote and backslash.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

struct Printer<'o> {
    ontology: &'o Ontology,
    text: String,
}

impl Printer<'_> {
    fn end_line(&mut self, out: &mut Out) -> io::Result<()> {
        self.text.push('\n');
        out.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }

    fn call(&mut self, name: &str, annotations: &[Annotation], arguments: impl FnOnce(&mut Self)) {
        self.separate();
        self.text.push_str(name);
        self.text.push('(');
        annotations.iter().for_each(|annotation| self.annotation(annotation));
        arguments(self);
        self.text.push(')');
    }

    fn group(&mut self, name: &str, parts: &[Part]) {
        self.call(name, &[], |printer| printer.arguments(parts));
    }

    fn annotation(&mut self, Annotation { property, value, annotations }: &Annotation) {
        self.call("Annotation", annotations, |printer| printer.arguments(&[Part::Symbol(*property), *value]));
    }

    fn remark(&mut self, remark: Remark, annotations: &[Annotation]) {
        self.call(remark.keyword(), annotations, |printer| match remark {
            Remark::Declaration(declared, iri) => printer.group(declared.keyword(), &[Part::Symbol(iri)]),
            Remark::Assertion(property, subject, value) => printer.arguments(&[Part::Symbol(property), subject, value]),
            Remark::About(_, property, other) => printer.arguments(&[property, other].map(Part::Symbol)),
        });
    }

    fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) {
        let (keyword, parts) = axiom.split();
        let (name, groups) = layout(axiom, keyword, &parts);
        self.call(name, annotations, |printer| {
            for (name, parts) in groups {
                match name {
                    Some(name) => printer.group(name, parts),
                    None => printer.arguments(parts),
                }
            }
        });
    }

    fn separate(&mut self) {
        if !matches!(self.text.as_bytes().last(), None | Some(b'(')) {
            self.text.push(' ');
        }
    }

    fn arguments(&mut self, parts: &[Part]) {
        parts.iter().for_each(|&part| self.argument(part));
    }

    fn argument(&mut self, part: Part) {
        let terms = &self.ontology.kb.terms;
        if let Some(entity) = terms.as_entity(part) {
            self.separate();
            return self.entity(entity);
        }
        if let Some((keyword, parts)) = terms.split(part) {
            return self.group(keyword.name(), &parts);
        }
        match part {
            Part::Variable(name) => return self.group("Variable", &[Part::Symbol(name)]),
            Part::Facet(facet, value) => {
                return self.arguments(&[Part::Symbol(facet), Part::Literal(value)]);
            }
            _ => self.separate(),
        }
        match part {
            Part::Literal(literal) => self.literal(literal),
            Part::Count(count) => self.text.push_str(&count.to_string()),
            _ => self.iri(terms.iri_of(part).unwrap_or_default()),
        }
    }

    fn entity(&mut self, entity: Entity) {
        let iri = self.ontology.names.iri(entity);
        if entity.is_built_in() {
            self.text.extend(["owl:", &iri[OWL.len()..]]);
        } else if iri.starts_with("_:") {
            self.text.push_str(&format!("_:b{}", entity.number));
        } else {
            self.iri(iri);
        }
    }

    fn iri(&mut self, iri: &str) {
        self.text.push('<');
        self.text.push_str(&escape_iri(iri));
        self.text.push('>');
    }

    fn literal(&mut self, literal: LiteralId) {
        let terms = &self.ontology.kb.terms;
        let literal = terms.literals[literal];
        self.text.push_str(&quoted(&terms.symbols[literal.lexical]));
        match (literal.language, &terms.symbols[literal.datatype]) {
            (Some(language), _) => self.text.extend(["@", &language_tag(&terms.symbols[language])]),
            (None, XSD_STRING) => {}
            (None, datatype) => {
                self.text.push_str("^^");
                self.iri(datatype);
            }
        }
    }
}
