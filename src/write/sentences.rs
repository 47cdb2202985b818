//! Axioms in Manchester syntax with labels, for people to read.

use crate::ontology::Keyword::*;
use crate::ontology::{Axiom, Ontology, Part};

impl Ontology {
    pub(super) fn sentence(&self, axiom: &Axiom) -> String {
        let (keyword, parts) = axiom.split();
        let list = |parts: &[Part], separator: &str| {
            Vec::from_iter(parts.iter().map(|&part| self.manchester(part))).join(separator)
        };
        let infix = |word: &str| format!("{} {word} {}", self.manchester(parts[0]), list(&parts[1..], ", "));
        let relation = |word: &str| {
            if parts.len() == 2 {
                infix(word)
            } else {
                format!("{}: {}", keyword.name().replace("Object", "").replace("Data", ""), list(&parts, ", "))
            }
        };
        let triple = || list(&[parts[1], parts[0], parts[2]], " ");
        match (keyword, axiom) {
            (SubClassOf, _) => infix("SubClassOf"),
            (SubObjectPropertyOf | SubDataPropertyOf, _) => infix("SubPropertyOf"),
            (EquivalentClasses | EquivalentObjectProperties | EquivalentDataProperties | DatatypeDefinition, _) => {
                relation("EquivalentTo")
            }
            (DisjointClasses | DisjointObjectProperties | DisjointDataProperties, _) => relation("DisjointWith"),
            (SameIndividual, _) => relation("SameAs"),
            (DifferentIndividuals, _) => relation("DifferentFrom"),
            (DisjointUnion, _) => infix("DisjointUnionOf"),
            (InverseObjectProperties, _) => infix("InverseOf"),
            (ObjectPropertyDomain | DataPropertyDomain, _) => infix("Domain"),
            (ObjectPropertyRange | DataPropertyRange, _) => infix("Range"),
            (HasKey, _) => infix("HasKey"),
            (ClassAssertion, _) => list(&[parts[1], parts[0]], " Type "),
            (ObjectPropertyAssertion | DataPropertyAssertion, _) => triple(),
            (NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion, _) => format!("not ({})", triple()),
            (_, Axiom::Chain(steps, _)) => {
                format!("{} SubPropertyOf {}", list(&parts[..steps.len()], " o "), list(&parts[steps.len()..], ""))
            }
            (_, Axiom::Rule(rule)) => {
                format!("Rule: {} -> {}", list(&parts[..rule.body.len()], ", "), list(&parts[rule.body.len()..], ", "))
            }
            _ => format!(
                "{}: {}",
                keyword.name().replace("ObjectProperty", "").replace("DataProperty", ""),
                list(&parts, ", ")
            ),
        }
    }
}
