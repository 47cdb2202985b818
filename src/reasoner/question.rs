//! The classes that a question names.
//!
//! A class expression is given a fresh name in a copy of the knowledge base, so that engines only
//! ever hear of named classes.

use std::borrow::Cow;

use super::Reasoner;
use super::plan::Plan;
use super::solver::Solver;
use crate::error::{Error, Result};
use crate::ontology::{Axiom, ClassId, ConceptId, Kb, Kind, Ontology};
use crate::read::class_expression;

pub(super) struct Question<'r, 'o, const N: usize> {
    reasoner: &'r Reasoner<'o>,
    pub ontology: Cow<'o, Ontology>,
    /// What was asked about, as terms of `ontology`.
    pub concepts: [ConceptId; N],
    /// The same as classes of the solver.
    pub classes: [ClassId; N],
    extended: Option<Solver<'o>>,
}

impl<'r, 'o, const N: usize> Question<'r, 'o, N> {
    pub fn new(reasoner: &'r Reasoner<'o>, texts: [&str; N]) -> Result<Self> {
        let mut ontology = Cow::Borrowed(reasoner.ontology);
        let mut concepts = [ConceptId::TOP; N];
        for (concept, text) in concepts.iter_mut().zip(texts) {
            *concept = resolve(text.trim(), &mut ontology)?;
        }
        let mut kb = Cow::Borrowed(&*reasoner.solver.kb);
        if let Cow::Owned(ontology) = &ontology {
            kb = Cow::Owned(Kb { terms: ontology.kb.terms.clone(), axioms: kb.axioms.clone() });
        }
        let classes = concepts.map(|concept| kb.terms.as_class(concept).unwrap_or_else(|| kb.to_mut().define(concept)));
        let extended = match kb {
            Cow::Borrowed(_) => None,
            Cow::Owned(kb) => Some(reasoner.solver_for(kb)?),
        };
        Ok(Self { reasoner, ontology, concepts, classes, extended })
    }

    pub fn solver(&self) -> &Solver<'o> {
        self.extended.as_ref().unwrap_or(&self.reasoner.solver)
    }
}

impl Reasoner<'_> {
    /// A solver for the reasoner's axioms and some more that a question brought.
    pub(super) fn solver_for(&self, kb: Kb) -> Result<Solver<'static>> {
        let plan = Plan::new(&kb, self.options.engine);
        match plan.objections.first() {
            None => Ok(Solver::new(Cow::Owned(kb), plan.engine)),
            Some(objection) => {
                Err(Error::Limit(format!("the question cannot be answered, since {}", objection.reason)))
            }
        }
    }
}

impl Kb {
    /// A fresh class that is equivalent to the expression.
    pub(super) fn define(&mut self, concept: ConceptId) -> ClassId {
        let class = self.terms.new_class();
        self.axioms.push(Axiom::EquivalentClasses([self.terms.class(class), concept].into()));
        class
    }
}

/// A name comes first, so that a label such as `bone and joint` is not taken for an expression.
pub(super) fn resolve(text: &str, ontology: &mut Cow<Ontology>) -> Result<ConceptId> {
    match ontology.lookup(Kind::Class, text) {
        Ok(class) => Ok(ontology.kb.terms.class(ClassId(class.number))),
        Err(error) if error.is_ambiguous() || !is_expression(text) => Err(error.into()),
        Err(_) => class_expression(text, ontology.to_mut()),
    }
}

fn is_expression(text: &str) -> bool {
    const WORDS: [&str; 11] = ["and", "or", "not", "that", "some", "only", "value", "min", "max", "exactly", "Self"];
    text.starts_with(['(', '{', '\'']) || text.split([' ', '\t', '\n', '(', ')']).any(|word| WORDS.contains(&word))
}
