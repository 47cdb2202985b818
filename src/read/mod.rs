//! Bytes to an [`Ontology`].

mod cursor;
mod functional;
mod horned;
mod manchester;
mod sink;

use std::path::Path;

use horned_owl::model::ForIRI;
use horned_owl::ontology::set::SetOntology;
pub(crate) use manchester::class_expression;
use sink::Sink;

use crate::error::{ReadError, Result};
use crate::ontology::{Document, Ontology};

impl Ontology {
    /// Reads a file. The syntax is told from its content.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let text = std::fs::read_to_string(path).map_err(|error| ReadError::new(error.to_string()).in_file(&name))?;
        Self::build(&name, |sink| horned::read(text.trim_start_matches('\u{feff}'), sink))
    }

    /// Reads a document that is already in memory.
    pub fn parse(text: &str) -> Result<Self> {
        Self::build("input", |sink| horned::read(text, sink))
    }

    /// Converts an ontology of the horned-owl crate.
    pub fn from_horned<A: ForIRI>(source: SetOntology<A>) -> Result<Self> {
        Self::build("horned-owl ontology", |sink| horned::convert(source, sink))
    }

    fn build(name: &str, read: impl FnOnce(&mut Sink) -> cursor::Parsed<()>) -> Result<Self> {
        let mut ontology =
            Self { documents: vec![Document { name: name.into(), ..Document::default() }], ..Self::default() };
        read(&mut Sink::new(&mut ontology, 0)).map_err(|error| error.in_file(name))?;
        ontology.prefixes = ontology.documents[0].prefixes.clone();
        for import in ontology.documents[0].imports.clone() {
            Sink::new(&mut ontology, 0).unread(format!("Import(<{import}>)"), 0);
        }
        Ok(ontology)
    }
}
