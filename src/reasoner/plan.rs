//! Which engine takes a knowledge base, and which axioms stand in its way.

use super::Engine;
use crate::error::Unsupported;
use crate::normalize::fl0;
use crate::ontology::{Kb, Ontology};
use crate::text::count;
use crate::write::functional::axiom_text;

/// The axioms that are shown in full.
const EXAMPLES: usize = 5;

/// An axiom that the engine cannot use.
pub(super) struct Objection {
    pub axiom: usize,
    pub reason: String,
}

pub(super) struct Plan {
    pub engine: Engine,
    pub objections: Vec<Objection>,
}

impl Plan {
    pub fn new(kb: &Kb, _wish: Engine) -> Self {
        let outside = fl0::outside(&kb.terms);
        let objection =
            |(axiom, content)| Some(Objection { axiom, reason: format!("{} is outside FL⊥", outside(content)?) });
        Self { engine: Engine::Rete, objections: kb.axioms.iter().enumerate().filter_map(objection).collect() }
    }

    pub fn reason(&self) -> String {
        match self.objections.len() {
            0 => "every axiom is in FL⊥".into(),
            outside => format!("it is the only engine, though it cannot use {}", count(outside, "axiom")),
        }
    }

    /// The objections, and the content that could not be read. The plan must be for a knowledge
    /// base that starts with the ontology's axioms.
    pub fn unsupported(&self, ontology: &Ontology, kb: &Kb) -> Option<Unsupported> {
        let unread = ontology.unread.iter().map(|_| "content that could not be read".to_owned());
        let declined = self
            .objections
            .iter()
            .map(|objection| format!("{}: {}", kb.axioms[objection.axiom].split().0.name(), objection.reason));
        let unread_examples =
            ontology.unread.iter().map(|unread| format!("{}: {}", ontology.location(unread.origin), unread.text));
        let declined_examples = self.objections.iter().map(|&Objection { axiom, .. }| {
            format!("{}: {}", ontology.location(ontology.origins[axiom]), axiom_text(ontology, &kb.axioms[axiom]))
        });
        let examples: Vec<String> = unread_examples.chain(declined_examples).take(EXAMPLES).collect();
        (!examples.is_empty()).then(|| Unsupported { kinds: super::tally(unread.chain(declined)), examples })
    }
}
