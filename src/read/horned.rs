//! Conversion from horned-owl's model, by way of functional syntax.

use horned_owl::model::{AnnotatedComponent, ForIRI};
use horned_owl::ontology::component_mapped::ComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;

use super::imports::Loader;
use super::{ReadOptions, Source};
use crate::error::{ReadError, Result};
use crate::ontology::Ontology;

const NAME: &str = "horned-owl ontology";

impl Ontology {
    /// Converts an ontology of the horned-owl crate. It may not have imports.
    pub fn from_horned<A: ForIRI>(source: SetOntology<A>) -> Result<Self> {
        let mapped: ComponentMappedOntology<A, AnnotatedComponent<A>> = source.into();
        let written = horned_owl::io::ofn::writer::write(Vec::new(), &mapped, None);
        let bytes = written.map_err(|error| ReadError::new(error.to_string()).in_file(NAME))?;
        let mut ontology =
            Loader::new(&ReadOptions::default()).load(Source { name: NAME.into(), path: None, bytes })?;
        // The lines are those of the text in between, which nobody sees.
        ontology.origins.iter_mut().for_each(|origin| origin.line = 0);
        Ok(ontology)
    }
}
