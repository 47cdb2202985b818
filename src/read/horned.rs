//! Conversion from horned-owl, by way of functional syntax, and the syntaxes that it reads for us.

use horned_owl::io::{
    ParserConfiguration, RDFParserConfiguration, ResourceType, detect_format, obo, ofn, omn, owx, rdf,
};
use horned_owl::model::{AnnotatedComponent, ForIRI, RcStr};
use horned_owl::ontology::component_mapped::ComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;

use super::cursor::Parsed;
use super::functional;
use super::sink::Sink;
use crate::error::ReadError;

pub(super) fn convert<A: ForIRI>(source: SetOntology<A>, sink: &mut Sink) -> Parsed<()> {
    let mapped: ComponentMappedOntology<A, AnnotatedComponent<A>> = source.into();
    let text = ofn::writer::write(Vec::new(), &mapped, None).map_err(|error| ReadError::new(error.to_string()))?;
    let first = sink.ontology.origins.len();
    functional::read(&String::from_utf8_lossy(&text), sink)?;
    // The lines are those of the text in between, which nobody sees.
    sink.ontology.origins[first..].iter_mut().for_each(|origin| origin.line = 0);
    Ok(())
}

pub(super) fn read(text: &str, sink: &mut Sink) -> Parsed<()> {
    let (input, options) = (&mut text.as_bytes(), ParserConfiguration::<RcStr>::default());
    let source = match detect_format(text.as_bytes()) {
        Some((ResourceType::OWX, _)) => owx::reader::read(input, options).map(|read| read.0),
        Some((ResourceType::OMN, _)) => omn::read(input, options).map(|read| read.0),
        Some((ResourceType::OBO, _)) => obo::read(input, options).map(|read| read.0),
        Some((ResourceType::RDF, format)) => {
            let options = RDFParserConfiguration { common: options, format };
            rdf::reader::read::<_, AnnotatedComponent<RcStr>, _, _>(input, options).map(|(source, left)| {
                if !left.is_complete() {
                    sink.unread(format!("{left:?}"), 0);
                }
                source.into()
            })
        }
        _ => return functional::read(text, sink),
    };
    convert(source.map_err(|error| ReadError::new(error.to_string()))?, sink)
}
