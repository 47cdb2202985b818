//! The text and JSON forms of a realisation.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::sealed::Render;
use super::{Answer, Format, Out, RELATION_FORMATS, Statements, write_json};
use crate::answer::Realization;
use crate::ontology::{ClassId, IndividualId, Part};

impl Answer for Realization<'_> {
    const FORMATS: &'static [Format] = RELATION_FORMATS;
}

impl Render for Realization<'_> {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        match format {
            Format::Text => self.text(out),
            Format::Json => write_json(&self.json(), out),
            _ => Statements::new(&self.ontology, self.axioms()).render(format, out),
        }
    }
}

/// A property, or none for an equality, and an object.
type Facts = Vec<(Option<Part>, Part)>;

impl Realization<'_> {
    fn entries(&self) -> impl Iterator<Item = (IndividualId, &[ClassId], Facts)> {
        let mut facts = self.facts.iter().map(Self::parts).peekable();
        self.types.iter().map(move |(individual, types)| {
            let own = std::iter::from_fn(|| facts.next_if(|fact| fact.0 == Part::Individual(*individual)));
            (*individual, &types[..], own.map(|fact| (fact.1, fact.2)).collect())
        })
    }

    fn text(&self, out: &mut Out) -> io::Result<()> {
        let ontology = &self.ontology;
        for (individual, types, facts) in self.entries() {
            writeln!(out, "{}", ontology.caption(individual.into()))?;
            types.iter().try_for_each(|&class| writeln!(out, "  is a {}", ontology.caption(class.into())))?;
            for (property, object) in facts {
                let property = property.map_or("is the same as".into(), |property| ontology.manchester(property));
                writeln!(out, "  {property} {}", ontology.manchester(object))?;
            }
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let ontology = &self.ontology;
        let entries = self.entries().map(|(individual, types, facts)| {
            let types: Value = types.iter().map(|&class| ontology.entity_json(class.into())).collect();
            let same: Value = facts.iter().filter(|fact| fact.0.is_none()).map(|fact| ontology.json(fact.1)).collect();
            let value = |fact: &(Option<Part>, Part)| Some(json!({ "property": ontology.json(fact.0?), "value": ontology.json(fact.1) }));
            json!({ "individual": ontology.entity_json(individual.into()), "types": types, "same": same, "values": facts.iter().filter_map(value).collect::<Value>() })
        });
        json!({ "individuals": entries.collect::<Value>() })
    }
}
