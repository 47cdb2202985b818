//! The class expressions of a query. Each becomes a fresh class, one for each value of its variables.

use std::fmt::Write;

use oxrdf::Term;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::table::Table;
use super::terms::{FRESH, named};
use crate::error::{Error, Result};
use crate::ontology::vocabulary::{OWL, RDF, XSD};
use crate::ontology::{Kind, Ontology};

/// The most classes that one expression with variables may stand for.
const MAX_INSTANCES: usize = 100_000;

const BUILDERS: [&str; 19] = [
    "onProperty",
    "someValuesFrom",
    "allValuesFrom",
    "hasValue",
    "hasSelf",
    "onClass",
    "onDataRange",
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "qualifiedCardinality",
    "minQualifiedCardinality",
    "maxQualifiedCardinality",
    "intersectionOf",
    "unionOf",
    "complementOf",
    "oneOf",
    "onDatatype",
    "datatypeComplementOf",
];

/// The definitions of the fresh classes, as a document.
#[derive(Default)]
pub(super) struct Expressions {
    pub turtle: String,
    count: usize,
}

fn predicate(triple: &TriplePattern) -> &str {
    if let NamedNodePattern::NamedNode(predicate) = &triple.predicate { predicate.as_str() } else { "" }
}

fn builds(triple: &TriplePattern) -> bool {
    let iri = predicate(triple);
    matches!(triple.subject, TermPattern::BlankNode(_))
        && (iri.strip_prefix(OWL).is_some_and(|name| BUILDERS.contains(&name))
            || matches!(iri.strip_prefix(RDF), Some("first" | "rest"))
            || iri.starts_with(XSD))
}

impl Expressions {
    /// Takes the expressions out of a basic graph pattern. Returns the other triples, and for each
    /// expression a table that ties its blank node and its variables to the fresh classes.
    pub fn extract(
        &mut self,
        triples: Vec<TriplePattern>,
        ontology: &Ontology,
    ) -> Result<(Vec<TriplePattern>, Vec<Table>)> {
        let nodes = Vec::from_iter(triples.iter().filter(|triple| builds(triple)).map(|triple| triple.subject.clone()));
        let describes = |triple: &TriplePattern| {
            let name = predicate(triple).rsplit('#').next();
            builds(triple)
                || nodes.contains(&triple.subject) && matches!(name, Some("type" | "withRestrictions"))
                || name == Some("inverseOf")
                    && triples.iter().any(|other| builds(other) && other.object == triple.subject)
        };
        let (inner, outer): (Vec<_>, Vec<_>) = triples.iter().cloned().partition(describes);
        let mut tables: Vec<Table> = Vec::new();
        for root in
            outer.iter().flat_map(|triple| [&triple.subject, &triple.object]).filter(|&place| nodes.contains(place))
        {
            if !tables.iter().any(|table| table.columns[0] == *root) {
                tables.push(self.define(root, &inner, ontology)?);
            }
        }
        Ok((outer, tables))
    }

    fn define(&mut self, root: &TermPattern, inner: &[TriplePattern], ontology: &Ontology) -> Result<Table> {
        let mut own = Vec::from_iter(inner.iter().filter(|triple| triple.subject == *root));
        while let Some(next) =
            inner.iter().find(|triple| !own.contains(triple) && own.iter().any(|known| known.object == triple.subject))
        {
            own.push(next);
        }
        let mut table = Table { columns: vec![root.clone()], rows: vec![vec![named(FRESH)]] };
        for triple in own.iter().filter(|triple| matches!(triple.object, TermPattern::Variable(_))) {
            if !table.columns.contains(&triple.object) {
                let values = domain(triple, &own, ontology)?;
                if values.len() * table.rows.len() > MAX_INSTANCES {
                    return Err(Error::Limit(format!(
                        "a class expression with variables has more than {MAX_INSTANCES} instances"
                    )));
                }
                table.columns.push(triple.object.clone());
                table.rows = table
                    .rows
                    .iter()
                    .flat_map(|row| values.iter().map(|value| [&row[..], std::slice::from_ref(value)].concat()))
                    .collect();
            }
        }
        for row in &mut table.rows {
            self.count += 1;
            row[0] = named(&format!("{FRESH}{}", self.count));
            let text = |place: &TermPattern| match (place, table.columns.iter().position(|column| column == place)) {
                (TermPattern::BlankNode(_), _) => format!("{place}x{}", self.count),
                (_, Some(column)) => row[column].to_string(),
                _ => place.to_string(),
            };
            _ = writeln!(self.turtle, "{} <{OWL}equivalentClass> {} .", row[0], text(root));
            own.iter().for_each(|triple| {
                _ = writeln!(self.turtle, "{} {} {} .", text(&triple.subject), triple.predicate, text(&triple.object))
            });
        }
        Ok(table)
    }

    /// Makes the literals that the patterns ask for known to the reasoner, which matches them by value.
    pub fn mention_literals<'t>(&mut self, triples: impl Iterator<Item = &'t TriplePattern>, ontology: &Ontology) {
        for triple in triples.filter(|triple| matches!(triple.object, TermPattern::Literal(_))) {
            if ontology.names.find(Kind::DataProperty, predicate(triple)).is_some() {
                self.count += 1;
                let restriction =
                    format!("[ <{OWL}onProperty> {} ; <{OWL}hasValue> {} ]", triple.predicate, triple.object);
                _ = writeln!(self.turtle, "<{FRESH}{}> <{OWL}equivalentClass> {restriction} .", self.count);
            }
        }
    }
}

/// What the variable at the end of the triple may stand for.
fn domain(triple: &TriplePattern, expression: &[&TriplePattern], ontology: &Ontology) -> Result<Vec<Term>> {
    let name = |triple: &TriplePattern| predicate(triple).rsplit('#').next().unwrap_or_default().to_owned();
    let kind = match &name(triple)[..] {
        "onProperty" | "inverseOf" => Kind::Property,
        "hasValue" => Kind::Individual,
        "first" if expression.iter().all(|other| name(other) != "oneOf") => Kind::Class,
        "someValuesFrom" | "allValuesFrom" | "onClass" | "complementOf" => Kind::Class,
        other => return Err(Error::Limit(format!("a variable cannot stand after `{other}` in a class expression"))),
    };
    let entities = ontology.names.entities(kind).filter(|entity| kind == Kind::Class || !entity.is_built_in());
    Ok(entities.map(|entity| named(ontology.names.iri(entity))).collect())
}
