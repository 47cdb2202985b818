//! OBO 1.2 and 1.4, translated to OWL as the OWL API does.
//!
//! The `[Typedef]` stanzas usually come last but decide what the relations in terms mean, so they
//! are looked at first. A line is taken apart only if its tag matters.

mod annotations;
mod clause;
mod ids;
mod logic;

use std::ops::Range;

use clause::{Clause, Lines, Stanza};
use ids::Ids;

use super::cursor::{Parsed, at_line};
use super::sink::Sink;
use super::{functional, pieces};
use crate::error::ReadError;
use crate::ontology::vocabulary::OBO;

pub(super) fn opens_document(word: &str) -> bool {
    let is_tag =
        matches!(word.split(':').next(), Some("format-version" | "data-version" | "ontology" | "default-namespace"));
    (is_tag && word.contains(':')) || word.starts_with('!') || matches!(word, "[Term]" | "[Typedef]" | "[Instance]")
}

pub(super) fn read(text: &str, sink: &mut Sink) -> Parsed<()> {
    let mut header = Stanza::default();
    Lines::new(text, 0, 1).fill(&mut header)?;
    let (ids, namespace) = (&Ids::new(text, &header)?, header.find("default-namespace").copied());
    let heading =
        |from| memchr::memmem::find(&text.as_bytes()[from..], b"\n[").map_or(text.len(), |skip| from + skip + 1);
    let read = |piece: Range<usize>, line, sink: &mut Sink| {
        let mut reader = Reader { ids, sink, namespace, declared: Default::default() };
        if piece.start == 0 {
            reader.header(&header).map_err(|(line, error)| at_line(error, text, line))?;
        }
        let (mut lines, mut stanza) = (Lines::new(&text[..piece.end], piece.start, line), Stanza::default());
        lines.fill(&mut stanza)?;
        while lines.fill(&mut stanza)? {
            reader.stanza(&stanza);
        }
        Ok(piece.end)
    };
    pieces::read_statements(text, 0, sink, heading, read).map(drop)
}

struct Reader<'t, 's, 'o> {
    sink: &'s mut Sink<'o>,
    ids: &'t Ids<'t>,
    /// The `default-namespace`.
    namespace: Option<Clause<'t>>,
    /// The annotation properties that have been declared.
    declared: hashbrown::HashSet<String>,
}

impl<'t> Reader<'t, '_, '_> {
    fn header(&mut self, header: &Stanza<'t>) -> Result<(), (u32, ReadError)> {
        let ontology = header.find("ontology").map(|clause| clause.first_word());
        let iri = ontology.as_deref().map(ontology_iri);
        let version = ontology
            .as_ref()
            .zip(header.find("data-version"))
            .map(|(id, version)| format!("{OBO}{id}/{}/{id}.owl", version.first_word()));
        (self.sink.document().iri, self.sink.document().version) = (iri, version);

        for (prefix, namespace) in self.ids.spaces() {
            self.sink.document().prefixes.declare(prefix, namespace);
        }
        for clause in &header.clauses {
            match clause.tag {
                "import" => {
                    let name = clause.first_word();
                    self.sink.document().imports.push(if name.contains(['.', '/']) {
                        name.into()
                    } else {
                        ontology_iri(&name)
                    });
                }
                "owl-axioms" => self.embedded(clause).map_err(|error| (clause.line, error))?,
                _ => self.header_annotation(clause),
            }
        }
        Ok(())
    }

    /// Axioms that OBO cannot state, as a document in functional syntax on one line.
    fn embedded(&mut self, clause: &Clause) -> Parsed<()> {
        let first = self.sink.ontology.origins.len();
        let read = functional::read(&clause::unescape(clause.value), self.sink);
        self.sink.ontology.origins[first..].iter_mut().for_each(|origin| origin.line = clause.line);
        read.map_err(|error| ReadError::new(format!("in owl-axioms: {}", error.message())))
    }
}

fn ontology_iri(id: &str) -> String {
    if id.contains(':') { id.into() } else { format!("{OBO}{id}.owl") }
}
