//! SPARQL 1.1 SELECT and ASK under the OWL 2 Direct Semantics entailment regime.
//!
//! Each basic graph pattern is replaced by the table of its solutions, and oxigraph's evaluator does
//! the rest. Class [`expressions`] become fresh classes, the [`matcher`] answers single triple
//! patterns, and their tables are [joined](table).

mod algebra;
mod expressions;
mod matcher;
mod schema;
mod table;
mod terms;
mod triples;

use std::borrow::Cow;

use expressions::Expressions;
use matcher::Matcher;
use oxrdf::Dataset;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};

use super::Reasoner;
use crate::answer::Solutions;
use crate::error::{Error, ReadError, Result};
use crate::monitor::Budget;
use crate::ontology::vocabulary::STANDARD_PREFIXES;
use crate::ontology::{Kb, Ontology};

/// The parser and the evaluator recurse on brackets and on operators, so both are bounded.
const MAX_DEPTH: usize = 100;
const MAX_BYTES: usize = 100_000;

impl Reasoner<'_> {
    /// Answers a SPARQL SELECT or ASK query. It may use the ontology's prefixes. Annotations other
    /// than labels are seen only if they were [kept](crate::ReadOptions::annotations).
    pub fn query(&self, text: &str) -> Result<Solutions> {
        self.answer_query(text, "query")
    }

    /// Like [`query`](Self::query), for a file.
    pub fn query_file(&self, path: impl AsRef<std::path::Path>) -> Result<Solutions> {
        self.answer_query(&crate::read::text_of(path.as_ref())?, &path.as_ref().display().to_string())
    }

    fn answer_query(&self, text: &str, name: &str) -> Result<Solutions> {
        self.run(|budget| {
            let mut query = parse(text, self.ontology).map_err(|error| error.in_file(name))?;
            let (Query::Select { pattern, dataset: None, .. } | Query::Ask { pattern, dataset: None, .. }) = &mut query
            else {
                return Err(ReadError::new("only SELECT and ASK queries without FROM are answered")
                    .in_file(name)
                    .into());
            };
            let dataset = self.solve_patterns(pattern, budget)?;
            let failure = |error| Error::Limit(format!("the query cannot be evaluated: {error}"));
            match QueryEvaluator::new().prepare(&query).execute(&dataset).map_err(failure)? {
                QueryResults::Solutions(rows) => {
                    let variables = rows.variables().to_vec();
                    let restore = |row: spareval::QuerySolution| {
                        row.values().iter().map(|term| term.clone().map(terms::restored)).collect()
                    };
                    let rows =
                        rows.map(|row| budget.check().and(row.map(restore).map_err(failure))).collect::<Result<_>>()?;
                    Ok(Solutions { variables, rows, truth: None })
                }
                answer => Ok(Solutions {
                    variables: Vec::new(),
                    rows: Vec::new(),
                    truth: Some(matches!(answer, QueryResults::Boolean(true))),
                }),
            }
        })
    }

    /// Puts tables in the places of the basic graph patterns. Returns the triples that property paths walk on.
    fn solve_patterns(&self, pattern: &mut GraphPattern, budget: &Budget) -> Result<Dataset> {
        let (mut leaves, mut expressions) = (algebra::leaves(pattern), Expressions::default());
        let mut groups = Vec::new();
        for leaf in &mut leaves {
            groups.push(match leaf {
                GraphPattern::Bgp { patterns } => expressions.extract(std::mem::take(patterns), self.ontology)?,
                path => (algebra::steps(path), Vec::new()),
            });
        }
        let (mut ontology, mut extended) = (Cow::Borrowed(self.ontology), None);
        expressions.mention_literals(groups.iter().flat_map(|group| &group.0), self.ontology);
        if !expressions.turtle.is_empty() {
            ontology = Cow::Owned(self.ontology.extended_by_text(&expressions.turtle)?);
            if ontology.unread.len() > self.ontology.unread.len() {
                return Err(ReadError::new("a class expression cannot be understood").in_file("query").into());
            }
            let axioms = [&self.solver.kb.axioms[..], &ontology.kb.axioms[self.ontology.kb.axioms.len()..]].concat();
            extended = Some(self.solver_for(Kb { terms: ontology.kb.terms.clone(), axioms })?);
        }
        let solver = extended.as_ref().unwrap_or(&self.solver);
        let mut matcher = Matcher::new(self, solver, ontology, groups.iter().flat_map(|group| &group.0), budget)?;
        let mut dataset = Dataset::new();
        for (leaf, (triples, tables)) in leaves.into_iter().zip(groups) {
            match leaf {
                GraphPattern::Bgp { .. } => *leaf = matcher.solve(&triples, tables)?.into_pattern(),
                _ => triples.iter().try_for_each(|step| matcher.store(step, &mut dataset))?,
            }
        }
        Ok(dataset)
    }
}

fn parse(text: &str, ontology: &Ontology) -> Result<Query, ReadError> {
    let mut depth = 0usize;
    let too_deep = text.bytes().position(|byte| {
        depth = (depth + usize::from(b"({[".contains(&byte))).saturating_sub(b")}]".contains(&byte).into());
        depth > MAX_DEPTH
    });
    if let Some(at) = too_deep.or((text.len() > MAX_BYTES).then_some(MAX_BYTES)) {
        return Err(ReadError::new(format!("the query is over {MAX_BYTES} bytes or {MAX_DEPTH} brackets deep"))
            .at(text, at..at));
    }
    let declare =
        |parser: SparqlParser, (prefix, namespace)| parser.clone().with_prefix(prefix, namespace).unwrap_or(parser);
    let parser = ontology.prefixes.iter().chain(STANDARD_PREFIXES).fold(SparqlParser::new(), declare);
    parser
        .parse_query(text)
        .map_err(|error| located(&error.to_string(), text).unwrap_or_else(|| ReadError::new(error.to_string())))
}

/// The parser gives its position only in its message: `error at LINE:COLUMN: ...`.
fn located(message: &str, text: &str) -> Option<ReadError> {
    let mut fields = message.strip_prefix("error at ")?.splitn(3, ':');
    let (line, column): (usize, usize) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let at = text[start..].char_indices().nth(column - 1).map_or(text.len(), |(offset, _)| start + offset);
    Some(ReadError::new(format!("this is not SPARQL: {:.200}", fields.next()?.trim())).at(text, at..at + 1))
}
