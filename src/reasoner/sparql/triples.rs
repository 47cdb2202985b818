//! The triples that are found once for a whole query: property values, equalities and annotations.

use std::borrow::Cow;

use hashbrown::HashSet;
use oxrdf::Term;
use spargebra::term::TriplePattern;

use super::terms::{constant, named};
use crate::collections::Id;
use crate::error::{Error, Result};
use crate::monitor::Budget;
use crate::ontology::vocabulary::{OWL, RDFS_LABEL};
use crate::ontology::{Axiom, DataPropertyId, IndividualId, Kind, Ontology, Part, PropertyId, Remark};
use crate::reasoner::Reasoner;
use crate::reasoner::facts::Wanted;
use crate::reasoner::solver::Solver;

/// Those that some pattern may need.
pub(super) fn gather<'o, 't>(
    reasoner: &Reasoner<'o>,
    solver: &Solver<'o>,
    ontology: &mut Cow<'o, Ontology>,
    patterns: impl Iterator<Item = &'t TriplePattern>,
    budget: &Budget,
) -> Result<Vec<[Term; 3]>> {
    let predicates = Vec::from_iter(patterns.map(|pattern| constant(&pattern.predicate.clone().into())));
    let is_asked = |iri: &str| predicates.contains(&None) || predicates.contains(&Some(named(iri)));
    let asked =
        |kind| reasoner.ontology.names.of(kind).iter().skip(2).filter(|entry| is_asked(entry.1)).map(|entry| entry.0);
    let wanted = Wanted {
        roles: asked(Kind::Property).map(|number| PropertyId(number).role()).collect(),
        data: asked(Kind::DataProperty).map(DataPropertyId).collect(),
    };
    let (same_as, individuals) =
        ([OWL, "sameAs"].concat(), Vec::from_iter(IndividualId::up_to(reasoner.ontology.kb.terms.individual_count())));
    let mut facts = annotations(reasoner.ontology, is_asked);
    if !solver.is_consistent(budget)? {
        return Err(Error::Inconsistent);
    } else if !wanted.roles.is_empty() || !wanted.data.is_empty() || is_asked(&same_as) {
        let reflexive = individuals.iter().map(|&one| Axiom::Same([one, one].into()));
        for fact in reasoner.facts(solver, ontology, &individuals, &wanted, budget)?.into_iter().chain(reflexive) {
            match fact.split().1[..] {
                [property, subject, object] => facts.push([subject, property, object].map(|part| ontology.term(part))),
                [one, other] => facts.push([ontology.term(one), named(&same_as), ontology.term(other)]),
                _ => {}
            }
        }
    }
    Ok(facts)
}

/// The labels of all documents, and the other annotations of the main one if they were kept.
fn annotations(ontology: &Ontology, is_asked: impl Fn(&str) -> bool) -> Vec<[Term; 3]> {
    let remarks = ontology.notes.iter().flat_map(|notes| &notes.remarks).filter_map(|(remark, _)| match *remark {
        Remark::Assertion(property, subject, value) if is_asked(&ontology.kb.terms.symbols[property]) => {
            Some([subject, Part::Symbol(property), value].map(|part| ontology.term(part)))
        }
        _ => None,
    });
    let mut found = HashSet::<_>::from_iter(remarks);
    let labelled = HashSet::<_>::from_iter(
        found.iter().filter(|triple| triple[1] == named(RDFS_LABEL)).map(|triple| triple[0].clone()),
    );
    let labels = ontology.labels.iter().take(if is_asked(RDFS_LABEL) { usize::MAX } else { 0 });
    found.extend(
        labels
            .map(|(iri, label)| [named(iri), named(RDFS_LABEL), oxrdf::Literal::from(label).into()])
            .filter(|triple| !labelled.contains(&triple[0])),
    );
    found.into_iter().collect()
}
