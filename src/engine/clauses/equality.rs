//! The Eq and Factor rules. Only a successor is ever replaced, and only by a lesser term.

use super::context::Inference;
use super::literal::{Clause, Literal, Predicate, Term, split, without};
use crate::error::Result;

impl Inference<'_> {
    /// The literal is maximal in a new clause, and its greatest term is a successor.
    pub fn equality(&mut self, literal: Literal, rest: &[Literal]) -> Result<()> {
        for &other in &self.context.mentions[&literal.term()] {
            self.rewrite(literal, other, other, rest)?;
            self.rewrite(other, literal, other, rest)?;
        }
        match literal.predicate() {
            Predicate::Equal(lesser) => self.factor(literal, lesser, rest),
            _ => Ok(()),
        }
    }

    /// ```text
    /// Γ₁ → Δ₁ ∨ s ≈ t    Γ₂ → Δ₂ ∨ L[s]
    /// ─────────────────────────────────  s ≻ t
    ///     Γ₁ ∧ Γ₂ → Δ₁ ∨ Δ₂ ∨ L[t]
    /// ```
    fn rewrite(&mut self, equation: Literal, target: Literal, needed: Literal, rest: &[Literal]) -> Result<()> {
        match equation.predicate() {
            Predicate::Equal(lesser) if equation != target => self.conclude(rest, &[target.at(lesser)], &[needed]),
            _ => Ok(()),
        }
    }

    /// ```text
    /// Γ → Δ ∨ s ≈ t′ ∨ s ≈ t
    /// ──────────────────────  s ≻ t ≻ t′
    /// Γ → Δ ∨ t ≉ t′ ∨ s ≈ t
    /// ```
    fn factor(&mut self, equation: Literal, lesser: Term, rest: &[Literal]) -> Result<()> {
        for &other in split(rest).0.iter().filter(|other| other.term() == equation.term()) {
            if let Predicate::Equal(least) = other.predicate() {
                let rest = Clause::from_iter(without(rest, other));
                self.conclude(&rest, &[Literal::unequal(lesser, least), equation], &[])?;
            }
        }
        Ok(())
    }
}
