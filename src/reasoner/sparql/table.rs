//! Tables of solutions, and their join.

use hashbrown::HashMap;
use oxrdf::Term;
use spargebra::algebra::GraphPattern;
use spargebra::term::{GroundTerm, TermPattern, TriplePattern};

use super::terms::constant;
use crate::error::Result;
use crate::monitor::Budget;

/// The columns are variables and blank nodes.
pub(super) struct Table {
    pub columns: Vec<TermPattern>,
    pub rows: Vec<Vec<Term>>,
}

impl Table {
    /// The solutions of the pattern among the triples.
    pub fn of_triples(pattern: &TriplePattern, triples: Vec<[Term; 3]>) -> Self {
        let places = [pattern.subject.clone(), pattern.predicate.clone().into(), pattern.object.clone()];
        let constants = places.each_ref().map(constant);
        let first = places.each_ref().map(|place| places.iter().position(|other| other == place).unwrap_or_default());
        let is_column = |at: usize| constants[at].is_none() && first[at] == at;
        let fits =
            |triple: &[Term; 3]| (0..3).all(|at| triple[at] == *constants[at].as_ref().unwrap_or(&triple[first[at]]));
        let row = |triple: [Term; 3]| {
            triple.into_iter().enumerate().filter(|entry| is_column(entry.0)).map(|entry| entry.1).collect()
        };
        let rows = triples.into_iter().filter(fits).map(row).collect();
        Self { columns: (0..3).filter(|&at| is_column(at)).map(|at| places[at].clone()).collect(), rows }
    }

    /// Joins the tables, taking next the smallest that shares a column with the result so far.
    pub fn join_all(mut tables: Vec<Self>, budget: &Budget) -> Result<Self> {
        let mut joined = Self { columns: Vec::new(), rows: vec![Vec::new()] };
        loop {
            let shared = |table: &Self| table.columns.iter().filter(|column| joined.columns.contains(column)).count();
            let cost = |table: &Self| (shared(table) == 0, shared(table) < table.columns.len(), table.rows.len());
            let Some(next) = (0..tables.len()).min_by_key(|&position| cost(&tables[position])) else {
                return Ok(joined);
            };
            joined = joined.join(&tables.swap_remove(next), budget)?;
        }
    }

    fn join(mut self, other: &Self, budget: &Budget) -> Result<Self> {
        let own_place = |at: usize| self.columns.iter().position(|column| *column == other.columns[at]);
        let shared = Vec::from_iter((0..other.columns.len()).filter_map(|at| Some((own_place(at)?, at))));
        let added = Vec::from_iter((0..other.columns.len()).filter(|&at| own_place(at).is_none()));
        let mut index: HashMap<Vec<&Term>, Vec<&Vec<Term>>> = HashMap::new();
        other
            .rows
            .iter()
            .for_each(|row| index.entry(shared.iter().map(|places| &row[places.1]).collect()).or_default().push(row));
        let (mut rows, mut steps) = (Vec::new(), 0);
        for row in &self.rows {
            for partner in index.get(&Vec::from_iter(shared.iter().map(|places| &row[places.0]))).into_iter().flatten()
            {
                budget.step(&mut steps)?;
                rows.push(row.iter().chain(added.iter().map(|&at| &partner[at])).cloned().collect());
            }
        }
        self.columns.extend(added.iter().map(|&at| other.columns[at].clone()));
        Ok(Self { columns: self.columns, rows })
    }

    /// The table without its blank nodes, sorted so that no answer depends on the order of the axioms.
    pub fn into_pattern(mut self) -> GraphPattern {
        self.rows.sort_by_cached_key(|row| Vec::from_iter(row.iter().map(Term::to_string)));
        let variable = |column: &TermPattern| {
            if let TermPattern::Variable(variable) = column { Some(variable.clone()) } else { None }
        };
        let binding = |row: Vec<Term>| {
            let kept = row.into_iter().zip(&self.columns).filter(|entry| matches!(entry.1, TermPattern::Variable(_)));
            kept.map(|(term, _)| GroundTerm::try_from(term).ok()).collect()
        };
        GraphPattern::Values {
            variables: self.columns.iter().filter_map(variable).collect(),
            bindings: self.rows.into_iter().map(binding).collect(),
        }
    }
}
