//! Lists the strings of a finite language.
//!
//! Layer `n` has the states that strings of length `n` end in. Walking back through the layers from a
//! state that accepts meets no dead end, so the work is in proportion to the result.

use super::automaton::Automaton;

/// The most states in all layers together. It keeps `a*` at a length of a billion from filling the memory.
const MAX_VISITS: usize = 1 << 20;

/// The members, of which there are `count`.
pub(super) fn list(automaton: &Automaton, count: usize) -> Option<Vec<String>> {
    let (incoming, is_live) = (automaton.incoming(), automaton.leading_to(|label| !label.is_empty()));
    let (mut layers, mut found, mut visits) = (vec![vec![0]], Vec::new(), 0);
    while found.len() < count {
        let length = layers.len() - 1;
        for &state in layers[length].iter().filter(|&&state| automaton.accepted(state).contains(&(length as u64))) {
            spell_back(automaton, &incoming, &layers, state, &mut found);
        }
        let targets = layers[length].iter().flat_map(|&state| automaton.row(state));
        let mut next = Vec::from_iter(targets.copied().filter(|&state| is_live[state as usize]));
        next.sort_unstable();
        next.dedup();
        next.shrink_to_fit();
        visits += next.len() + 1;
        if visits > MAX_VISITS {
            return None;
        }
        layers.push(next);
    }
    Some(found)
}

/// Adds the strings that end in this state of the last layer.
fn spell_back(
    automaton: &Automaton,
    incoming: &[Vec<(u32, u32)>],
    layers: &[Vec<u32>],
    end: u32,
    found: &mut Vec<String>,
) {
    let length = layers.len() - 1;
    // The last place is spare, so that the end state has a character to write like the others.
    let mut spelling = vec![' '; length + 1];
    let mut waiting = vec![(length, end, ' ')];
    while let Some((position, state, character)) = waiting.pop() {
        spelling[position] = character;
        let Some(before) = position.checked_sub(1) else {
            found.push(spelling[..length].iter().collect());
            continue;
        };
        for &(letter, source) in &incoming[state as usize] {
            if layers[before].binary_search(&source).is_ok() {
                waiting.extend(automaton.alphabet.characters(letter).map(|character| (before, source, character)));
            }
        }
    }
}
