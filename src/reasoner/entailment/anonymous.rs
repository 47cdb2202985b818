//! Assertions about anonymous individuals, which say that something exists.
//!
//! OWL 2 DL has them form trees. A tree is rolled up into one class expression, and follows if that
//! cannot be empty.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::collections::{BitSet, Components, IdVec, Multimap};
use crate::error::{Error, Result};
use crate::ontology::{Axiom, Concept, ConceptId, IndividualId, Part, RoleId, Terms};

pub(super) struct Trees {
    /// The positions of the assertions of each tree.
    pub trees: Vec<Vec<usize>>,
    covered: BitSet<u32>,
}

fn refusal() -> Error {
    Error::Limit("OWL 2 DL allows anonymous individuals only in positive assertions that form trees".into())
}

impl Trees {
    pub fn new(terms: &Terms, axioms: &[Axiom]) -> Result<Self> {
        let mut hides: IdVec<ConceptId, bool> = IdVec::default();
        let is_hidden =
            |hides: &IdVec<ConceptId, bool>, part: &Part| matches!(*part, Part::Concept(concept) if hides[concept]);
        let anonymous =
            |part: &Part| if let Part::Individual(one) = *part { terms.is_anonymous(one).then_some(one) } else { None };
        for concept in terms.concepts.values().values() {
            let parts = concept.split().map(|split| split.1).unwrap_or_default();
            hides.push(parts.iter().any(|part| is_hidden(&hides, part) || anonymous(part).is_some()));
        }
        let (mut mentions, mut links) = (Vec::new(), Vec::new());
        for (position, axiom) in axioms.iter().enumerate() {
            let parts = axiom.split().1;
            let found = Vec::from_iter(parts.iter().filter_map(anonymous));
            let may_mention =
                matches!(axiom, Axiom::ClassAssertion(..) | Axiom::RoleAssertion(..) | Axiom::DataAssertion(..));
            if parts.iter().any(|part| is_hidden(&hides, part)) || !found.is_empty() && !may_mention {
                return Err(refusal());
            }
            mentions.extend(found.first().map(|&first| (position, first)));
            links.extend(found.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]));
        }
        let links = Multimap::new(terms.individual_count(), &links);
        let components = Components::new(terms.individual_count(), |individual| links[individual].iter().copied());
        let mut trees: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        mentions.iter().for_each(|&(position, first)| trees.entry(components.of[first]).or_default().push(position));
        Ok(Self {
            trees: trees.into_values().collect(),
            covered: BitSet::of(axioms.len(), mentions.iter().map(|entry| entry.0 as u32)),
        })
    }

    pub fn covers(&self, position: usize) -> bool {
        self.covered.contains(position as u32)
    }
}

/// What is said of one anonymous individual.
#[derive(Default)]
struct Description {
    conjuncts: Vec<ConceptId>,
    edges: Vec<(RoleId, IndividualId)>,
}

/// Axioms that say that nothing fits the tree.
pub(super) fn denial<'a>(terms: &mut Terms, tree: impl Iterator<Item = &'a Axiom>) -> Result<Vec<Axiom>> {
    let mut nodes: BTreeMap<IndividualId, Description> = BTreeMap::new();
    for axiom in tree {
        match *axiom {
            Axiom::ClassAssertion(concept, subject) => nodes.entry(subject).or_default().conjuncts.push(concept),
            Axiom::DataAssertion(property, subject, value) => {
                nodes.entry(subject).or_default().conjuncts.push(terms.concept(Concept::DataHasValue(property, value)));
            }
            Axiom::RoleAssertion(role, subject, object) => {
                for (from, role, to) in [(subject, role, object), (object, role.inverse(), subject)] {
                    match (terms.is_anonymous(from), terms.is_anonymous(to)) {
                        (true, true) => nodes.entry(from).or_default().edges.push((role, to)),
                        (true, false) => {
                            nodes.entry(from).or_default().conjuncts.push(terms.concept(Concept::HasValue(role, to)))
                        }
                        (false, _) => {}
                    }
                }
            }
            _ => return Err(refusal()),
        }
    }
    nodes.values_mut().for_each(|node| node.edges = crate::ontology::set(node.edges.drain(..)).into());
    if nodes.values().map(|node| node.edges.len()).sum::<usize>() + 2 != 2 * nodes.len() {
        return Err(refusal());
    }
    // Each node gets a class that holds of all that fits its subtree. The root's is owl:Nothing.
    let mut classes = HashMap::<_, _>::from_iter(nodes.keys().next().map(|&root| (root, ConceptId::BOTTOM)));
    let (mut waiting, mut axioms) = (Vec::from_iter(classes.keys().copied()), Vec::new());
    while let Some(individual) = waiting.pop() {
        let Description { mut conjuncts, edges } = nodes.remove(&individual).unwrap_or_default();
        for (role, child) in edges.into_iter().filter(|edge| nodes.contains_key(&edge.1)) {
            let class = terms.new_class();
            classes.insert(child, terms.class(class));
            conjuncts.push(terms.concept(Concept::Some(role, terms.class(class))));
            waiting.push(child);
        }
        axioms.push(Axiom::SubClass(terms.and(conjuncts), classes[&individual]));
    }
    Ok(axioms)
}
