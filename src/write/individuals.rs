//! The text and JSON forms of a realisation.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::sealed::Render;
use super::{Answer, Format, Out, RELATION_FORMATS, Statements, write_json};
use crate::answer::Realization;

impl Answer for Realization<'_> {
    const FORMATS: &'static [Format] = RELATION_FORMATS;
}

impl Render for Realization<'_> {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        match format {
            Format::Text => self.text(out),
            Format::Json => write_json(&self.json(), out),
            _ => Statements::new(self.ontology, self.axioms()).render(format, out),
        }
    }
}

impl Realization<'_> {
    fn text(&self, out: &mut Out) -> io::Result<()> {
        for (individual, types) in &self.types {
            writeln!(out, "{}", self.ontology.caption((*individual).into()))?;
            types.iter().try_for_each(|&class| writeln!(out, "  is a {}", self.ontology.caption(class.into())))?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let entries = self.types.iter().map(|(individual, types)| {
            let types: Value = types.iter().map(|&class| self.ontology.entity_json(class.into())).collect();
            json!({ "individual": self.ontology.entity_json((*individual).into()), "types": types })
        });
        json!({ "individuals": entries.collect::<Value>() })
    }
}
