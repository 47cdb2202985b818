//! The FL0 variant of a knowledge base, as in the evaluation of the FL0wer paper.

use crate::collections::IdVec;
use crate::ontology::{Axiom, Concept, ConceptId, Terms, set};

/// The variant of each class expression that has one.
pub(crate) struct Variants(IdVec<ConceptId, Option<ConceptId>>);

impl Variants {
    /// Turns "some" into "only", and adds the new expressions to the terms.
    pub fn new(terms: &mut Terms) -> Self {
        let mut variants: IdVec<ConceptId, Option<ConceptId>> = IdVec::default();
        for id in terms.concepts.values().ids() {
            let variant = match terms[id] {
                Concept::Class(_) => Some(id).filter(|&id| id != ConceptId::BOTTOM),
                Concept::And(ref operands) => {
                    let operands: Option<Vec<_>> = operands.iter().map(|&operand| variants[operand]).collect();
                    operands.map(|operands| terms.and(operands))
                }
                Concept::Some(role, filler) | Concept::All(role, filler) if role.is_plain() => {
                    variants[filler].map(|filler| terms.concept(Concept::All(role, filler)))
                }
                _ => None,
            };
            variants.push(variant);
        }
        Self(variants)
    }

    /// The variant of the axiom, and the number of operands that it lost.
    pub fn of(&self, axiom: &Axiom) -> Option<(Axiom, usize)> {
        match *axiom {
            Axiom::SubClass(sub, sup) => Some((Axiom::SubClass(self.0[sub]?, self.0[sup]?), 0)),
            Axiom::EquivalentClasses(ref members) => {
                let kept = set(members.iter().filter_map(|&member| self.0[member]));
                let lost = members.iter().filter(|&&member| self.0[member].is_none()).count();
                (kept.len() > 1).then_some((Axiom::EquivalentClasses(kept), lost))
            }
            _ => None,
        }
    }
}
