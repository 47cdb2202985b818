//! The text and JSON forms of the answers about whole ontologies: consistency and entailment.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::functional::axiom_text;
use super::sealed::Render;
use super::{Answer, Format, Out, write_json};
use crate::answer::{Consistency, Entailment};
use crate::text::{count, printable};

impl Answer for Consistency {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];
}

impl Render for Consistency {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        match format {
            Format::Json => write_json(&json!({ "consistent": self.holds }), out),
            _ if self.holds => writeln!(out, "yes: the ontology is consistent"),
            _ => writeln!(out, "no: the ontology is inconsistent"),
        }
    }
}

impl Answer for Entailment {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];
}

impl Render for Entailment {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        let (ontology, all) = (&self.ontology, count(self.count, "axiom"));
        let mut missing = self.missing.iter().map(|&position| {
            (ontology.location(ontology.origins[position]), axiom_text(ontology, &ontology.kb.axioms[position]))
        });
        match format {
            Format::Json => {
                let missing: Value =
                    missing.map(|(location, axiom)| json!({ "location": location, "axiom": axiom })).collect();
                write_json(&json!({ "holds": self.holds(), "axioms": self.count, "not_entailed": missing }), out)
            }
            _ if self.holds() => writeln!(out, "yes: the conclusion follows ({all})"),
            _ => {
                writeln!(out, "no: the conclusion does not follow ({} of {all})", self.missing.len())?;
                missing.try_for_each(|(location, axiom)| {
                    writeln!(out, "  {}: {}", printable(&location), printable(&axiom))
                })
            }
        }
    }
}
