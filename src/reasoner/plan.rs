//! Which engine takes a knowledge base, and which axioms stand in its way.

use super::Engine;
use crate::error::Unsupported;
use crate::normalize::features::{Costs, Features};
use crate::normalize::fl0;
use crate::normalize::restrictions::violations;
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
    pub fn new(kb: &Kb, wish: Engine) -> Self {
        let outside = fl0::outside(&kb.terms);
        if wish == Engine::Rete || wish == Engine::Auto && kb.axioms.iter().all(|axiom| outside(axiom).is_none()) {
            let objection =
                |(axiom, content)| Some(Objection { axiom, reason: format!("{} is outside FL⊥", outside(content)?) });
            return Self {
                engine: Engine::Rete,
                objections: kb.axioms.iter().enumerate().filter_map(objection).collect(),
            };
        }
        let costs = Costs::new(&kb.terms);
        let used: Features = kb.axioms.iter().map(|axiom| costs.axiom(axiom)).collect();
        let mut refused = Features::COUNTING | Features::NOMINAL | Features::RULE;
        if used.any(Features::LOOP) || used.any(Features::CHOICE) && used.any(Features::INVERSE) {
            refused = refused | Features::FUNCTIONAL;
        }
        let mut objections =
            Vec::from_iter(violations(kb).into_iter().map(|(axiom, reason)| Objection { axiom, reason }));
        let objection = |(axiom, content)| {
            Some(Objection {
                axiom,
                reason: format!("{} is beyond the saturation engine", costs.axiom(content).noun_among(refused)?),
            })
        };
        objections.extend(kb.axioms.iter().enumerate().filter_map(objection));
        objections.sort_by_key(|objection| objection.axiom);
        objections.dedup_by_key(|objection| objection.axiom);
        Self { engine: Engine::Saturation, objections }
    }

    pub fn reason(&self) -> String {
        match (self.engine, self.objections.len()) {
            (Engine::Rete, 0) => "every axiom is in FL⊥".into(),
            (_, 0) => "it covers every axiom".into(),
            (_, outside) => format!("it comes closest, though it cannot use {}", count(outside, "axiom")),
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
