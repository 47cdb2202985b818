//! OWL functional syntax, one axiom a line.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Out, Statements};
use crate::ontology::vocabulary::{OWL, XSD_STRING};
use crate::ontology::{Axiom, Entity, Keyword, LiteralId, Ontology, Part};

pub(super) fn write(statements: Statements<impl Iterator<Item = Axiom>>, out: &mut Out) -> io::Result<()> {
    let iri = statements.iri.map(|iri| format!("<{}>", escape_iri(iri))).unwrap_or_default();
    writeln!(out, "Prefix(owl:=<{OWL}>)\nOntology({iri}")?;
    let mut printer = Printer { ontology: statements.ontology, text: String::new() };
    for entity in statements.declared {
        printer.declaration(entity);
        printer.end_line(out)?;
    }
    for axiom in statements.axioms {
        printer.axiom(&axiom);
        printer.end_line(out)?;
    }
    writeln!(out, ")")
}

pub(crate) fn axiom_text(ontology: &Ontology, axiom: &Axiom) -> String {
    let mut printer = Printer { ontology, text: String::new() };
    printer.axiom(axiom);
    printer.text
}

/// Percent-encodes what may not stand between angle brackets.
pub(super) fn escape_iri(iri: &str) -> Cow<'_, str> {
    let is_unsafe = |byte: u8| (byte <= b' ') | (byte == b'<') | (byte == b'>') | (byte == b'"') | (byte == 0x7f);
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

    fn declaration(&mut self, entity: Entity) {
        self.text.extend(["Declaration(", entity.kind.keyword(), "("]);
        self.entity(entity);
        self.text.push_str("))");
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let (keyword, parts) = axiom.split();
        let (outer, groups) = match *axiom {
            Axiom::Chain(ref chain, _) => {
                (Keyword::SubObjectPropertyOf, [(Some(keyword.name()), chain.len()), (None, 1), (None, 0)])
            }
            Axiom::Key(ref key) => (keyword, [(None, 1), (Some(""), key.roles.len()), (Some(""), key.data.len())]),
            Axiom::Rule(ref rule) => {
                (keyword, [(Some("Body"), rule.body.len()), (Some("Head"), rule.head.len()), (None, 0)])
            }
            _ => return self.group(keyword.name(), &parts),
        };
        self.text.extend([outer.name(), "("]);
        let mut rest = &parts[..];
        for (name, length) in groups {
            let parts = rest.split_off(..length).unwrap_or_default();
            match name {
                Some(name) => self.group(name, parts),
                None => parts.iter().for_each(|&part| self.argument(part)),
            }
        }
        self.text.push(')');
    }

    fn separate(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('(') {
            self.text.push(' ');
        }
    }

    fn group(&mut self, name: &str, parts: &[Part]) {
        self.separate();
        self.text.push_str(name);
        self.text.push('(');
        parts.iter().for_each(|&part| self.argument(part));
        self.text.push(')');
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
                return [Part::Symbol(facet), Part::Literal(value)].into_iter().for_each(|part| self.argument(part));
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
            (Some(language), _) => self.text.extend(["@", &terms.symbols[language]]),
            (None, XSD_STRING) => {}
            (None, datatype) => {
                self.text.push_str("^^");
                self.iri(datatype);
            }
        }
    }
}
