//! Universals along chains, as universals along single edges: one name for each state of the role's automaton.

use super::builder::Builder;
use super::rules::Atom;
use super::{Clauses, Meaning, Name, Universal};
use crate::collections::IdVec;
use crate::normalize::automata::{Automata, State};

impl Builder {
    pub fn unfold_chains(&mut self) {
        let clauses = &self.clauses;
        let derived = clauses.rules.iter().flat_map(|rule| &rule.head).filter_map(|atom| match *atom {
            Atom::Edge(role, ..) => Some(role),
            _ => None,
        });
        let asserted = clauses.assertions.edges.iter().map(|edge| edge.1).chain(derived);
        let edges =
            Vec::from_iter(clauses.generated_roles().chain(clauses.loops().map(|entry| entry.1)).chain(asserted));
        let Clauses { roles, meanings, inclusions, universals, .. } = &mut self.clauses;
        let mut automata = Automata::new(roles, edges.into_iter());
        for &(Universal { name, role, filler }, owns_filler) in &self.complex {
            let automaton = automata.of(role);
            let leaves = |state| automaton.moves.iter().any(|step| step.0 == state);
            let sole_end = automaton.accepts.values().iter().filter(|&&accepts| accepts).count() == 1;
            let start_is_entered = automaton.moves.iter().any(|step| step.2 == 0);
            let name_of = |(state, &accepts): (State, &bool)| match state {
                0 if !start_is_entered || name == Name::TOP => name,
                _ if accepts && (owns_filler && sole_end || !leaves(state)) => filler,
                _ => {
                    let own = meanings.push(Meaning::Plain);
                    inclusions.extend(
                        (state == 0).then_some((name, own)).into_iter().chain(accepts.then_some((own, filler))),
                    );
                    own
                }
            };
            let names: IdVec<State, Name> = automaton.accepts.iter().map(name_of).collect();
            let moves = automaton.moves.iter().filter(|step| names[step.2] != Name::TOP);
            universals.extend(moves.map(|&(from, role, to)| Universal { name: names[from], role, filler: names[to] }));
        }
    }
}
