//! The Hyper rule, with one function for each shape of DL-clause.
//!
//! ```text
//! A₁ ∧ … ∧ Aₙ → Δ    Γᵢ → Δᵢ ∨ Aᵢσ
//! ────────────────────────────────  xσ = x, and each Aᵢσ is maximal
//!      ⋀ Γᵢ → Δσ ∨ ⋁ Δᵢ
//! ```
//!
//! One premise is the clause that was just kept. It comes as a maximal literal and the `rest`.

use super::context::{Inference, matched};
use super::literal::{Clause, Literal, Predicate, Term};
use super::program::{Demand, GREATEST_NUMBER};
use crate::error::{Error, Result};
use crate::normalize::dl::{Count, Meaning, Name};
use crate::ontology::RoleId;

fn too_great(number: u32) -> Error {
    Error::Limit(format!(
        "a number restriction with the number {number} is beyond the clauses engine, which counts to {GREATEST_NUMBER}"
    ))
}

impl<'a> Inference<'a> {
    pub fn hyper(&mut self, literal: Literal, rest: &[Literal]) -> Result<()> {
        match literal.predicate() {
            Predicate::Class(name) if literal.term() == Term::X => {
                self.include(name, rest)?;
                self.conjoin(name, rest)?;
                self.unfold(name, rest)?;
                self.demand_of_edges(name, rest)
            }
            Predicate::Edge(role) => matched(self.program, role, literal.term()).try_for_each(|role| {
                self.separate(role, literal.term(), rest)?;
                self.recognise_loop(role, literal.term(), rest)?;
                self.meet_demands(role, literal.term(), rest)
            }),
            _ => Ok(()),
        }
    }

    /// `A(x) → B(x)`
    fn include(&mut self, name: Name, rest: &[Literal]) -> Result<()> {
        let program = self.program;
        program.inclusions[name].iter().try_for_each(|&sup| self.conclude(rest, &[program.atom(sup)], &[]))
    }

    /// `A(x) ∧ B(x) → C(x)`, found from the shorter list: the conjunctions of `A`, or the names of the context.
    fn conjoin(&mut self, name: Name, rest: &[Literal]) -> Result<()> {
        let (program, context) = (self.program, self.context);
        let all = &program.conjunctions[name];
        let mut fire = |&(other, result)| self.conclude(rest, &[program.atom(result)], &[program.atom(other)]);
        if all.len() <= context.names.len() {
            return all.iter().filter(|entry| context.store.knows(program.atom(entry.0))).try_for_each(fire);
        }
        context.names.iter().try_for_each(|&other| {
            let from = all.partition_point(|entry| entry.0 < other);
            all[from..].iter().take_while(|entry| entry.0 == other).try_for_each(&mut fire)
        })
    }

    /// `A(x) → B₁(x) ∨ … ∨ Bₙ(x)`, `A(x) → R(x, x)`, and lower bounds.
    fn unfold(&mut self, name: Name, rest: &[Literal]) -> Result<()> {
        let program = self.program;
        match program.source.meanings[name] {
            Meaning::Or(ref names) => {
                self.conclude(rest, &Clause::from_iter(names.iter().map(|&name| program.atom(name))), &[])
            }
            Meaning::Loop(role) => self.conclude(rest, &[Literal::edge(role, Term::X)], &[]),
            Meaning::AtLeast(count) => self.generate(name, count, rest),
            _ => Ok(()),
        }
    }

    /// `A(x) → R(x, fᵢ(x))`, `A(x) → B(fᵢ(x))` and `⊤ → fᵢ(x) ≉ fⱼ(x)`.
    ///
    /// The inequalities need no `A(x)`. Copies of a model make a model, so the functions can take
    /// different values at other elements too.
    fn generate(&mut self, name: Name, count: Count, rest: &[Literal]) -> Result<()> {
        let (program, successors) = (self.program, self.program.successors(name));
        if successors.len() == 0 {
            return Err(too_great(count.number));
        }
        successors.clone().try_for_each(|successor| {
            self.conclude(rest, &[Literal::edge(count.role, successor)], &[])?;
            self.conclude(rest, &[program.atom(count.filler).at(successor)], &[])?;
            (successors.clone().take_while(|&other| other < successor))
                .try_for_each(|other| self.conclude(&[], &[Literal::unequal(successor, other)], &[]))
        })
    }

    /// `R(x, z) ∧ S(x, z) → ⊥`
    fn separate(&mut self, role: RoleId, term: Term, rest: &[Literal]) -> Result<()> {
        for &other in &self.program.disjoint_roles[role] {
            let mut parallel = self.edges(other).filter(|edge| edge.term() == term);
            parallel.try_for_each(|edge| self.conclude(rest, &[], &[edge]))?;
        }
        Ok(())
    }

    /// `R(x, x) → A(x)`
    fn recognise_loop(&mut self, role: RoleId, term: Term, rest: &[Literal]) -> Result<()> {
        let program = self.program;
        let names = if term == Term::X { &program.loops[role] } else { &[] };
        names.iter().try_for_each(|&name| self.conclude(rest, &[program.atom(name)], &[]))
    }

    /// `A(x) ∧ R(x, z) ∧ … → …`, from its first atom.
    fn demand_of_edges(&mut self, name: Name, rest: &[Literal]) -> Result<()> {
        if !self.program.guards.contains(name) {
            return Ok(());
        }
        for &role in self.context.edges.keys() {
            for &demand in self.demands(name, role) {
                match demand {
                    Demand::Atom(atom) => {
                        self.edges(role).try_for_each(|edge| self.conclude(rest, &[atom.at(edge.term())], &[edge]))?
                    }
                    Demand::AtMost(number) => self.count(number, role, Choice::default(), rest)?,
                }
            }
        }
        Ok(())
    }

    /// `A(x) ∧ R(x, z) ∧ … → …`, from its second atom.
    fn meet_demands(&mut self, role: RoleId, term: Term, rest: &[Literal]) -> Result<()> {
        for &name in &self.context.guards {
            for &demand in self.demands(name, role) {
                let guard = self.program.atom(name);
                match demand {
                    Demand::Atom(atom) => self.conclude(rest, &[atom.at(term)], &[guard])?,
                    Demand::AtMost(number) => {
                        self.count(number, role, Choice { terms: vec![term], needed: vec![guard] }, rest)?
                    }
                }
            }
        }
        Ok(())
    }

    /// `A(x) ∧ R(x, z₀) ∧ … ∧ R(x, zₙ) → ⋁ zᵢ ≈ zⱼ`
    fn count(&mut self, number: u32, role: RoleId, mut choice: Choice, rest: &[Literal]) -> Result<()> {
        let edges = crate::ontology::set(self.edges(role).filter(|edge| !choice.terms.contains(&edge.term())));
        let neighbours = Vec::from_iter(edges.chunk_by(|one, other| one.term() == other.term()));
        let missing = number as usize + 1 - choice.terms.len();
        if number > GREATEST_NUMBER && neighbours.len() >= missing {
            return Err(too_great(number));
        }
        self.choose(missing, &neighbours, &mut choice, rest)
    }

    /// Completes the choice in every way, with at most one edge to each neighbour.
    fn choose(&mut self, missing: usize, among: &[&[Literal]], choice: &mut Choice, rest: &[Literal]) -> Result<()> {
        if missing == 0 {
            return self.conclude(rest, &choice.equalities(), &choice.needed);
        }
        for position in missing - 1..among.len() {
            for &edge in among[position] {
                choice.terms.push(edge.term());
                choice.needed.push(edge);
                self.choose(missing - 1, &among[..position], choice, rest)?;
                choice.terms.pop();
                choice.needed.pop();
            }
        }
        Ok(())
    }

    fn demands(&self, name: Name, role: RoleId) -> &'a [Demand] {
        self.program.demands.get(&(name, role)).map_or(&[], Vec::as_slice)
    }

    /// An edge to a merged successor is left out, as it has been rewritten.
    fn edges(&self, role: RoleId) -> impl Iterator<Item = Literal> + use<'a> {
        let context = self.context;
        context
            .edges
            .get(&role)
            .into_iter()
            .flatten()
            .copied()
            .filter(|edge| !context.merged.contains_key(&edge.term()))
    }
}

/// The neighbours that are counted, and the atoms that still need premises.
#[derive(Default)]
struct Choice {
    terms: Vec<Term>,
    needed: Vec<Literal>,
}

impl Choice {
    fn equalities(&self) -> Clause {
        let with_earlier =
            |(position, &one)| self.terms[..position].iter().map(move |&other| Literal::equal(one, other));
        self.terms.iter().enumerate().flat_map(with_earlier).collect()
    }
}
