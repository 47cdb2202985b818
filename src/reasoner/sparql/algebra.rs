//! Finding the parts of a query that are matched against the ontology.

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TriplePattern, Variable};

/// The basic graph patterns and the property paths.
pub(super) fn leaves(root: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    use GraphPattern::*;
    let (mut found, mut patterns) = (Vec::new(), vec![root]);
    while let Some(pattern) = patterns.pop() {
        let (inner, expressions): (Vec<&mut GraphPattern>, Vec<&mut Expression>) = match pattern {
            Bgp { .. } | Path { .. } => {
                found.push(pattern);
                continue;
            }
            Join { left, right } | Union { left, right } | Minus { left, right } => (vec![left, right], Vec::new()),
            LeftJoin { left, right, expression } => (vec![left, right], Vec::from_iter(expression)),
            Filter { expr: expression, inner } | Extend { inner, expression, .. } => (vec![inner], vec![expression]),
            OrderBy { inner, expression } => (
                vec![inner],
                expression.iter_mut().map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key).collect(),
            ),
            Group { inner, aggregates, .. } => {
                let arguments = aggregates.iter_mut().filter_map(|(_, aggregate)| match aggregate {
                    AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                    AggregateExpression::CountSolutions { .. } => None,
                });
                (vec![inner], arguments.collect())
            }
            Project { inner, .. } | Distinct { inner } | Reduced { inner } | Slice { inner, .. } => {
                (vec![inner], Vec::new())
            }
            // There are no named graphs, and the evaluator refuses services.
            Graph { .. } | Service { .. } | Values { .. } => continue,
        };
        patterns.extend(inner.into_iter().chain(existence_tests(expressions)));
    }
    found
}

fn existence_tests(mut expressions: Vec<&mut Expression>) -> Vec<&mut GraphPattern> {
    use Expression::*;
    let mut found = Vec::new();
    while let Some(expression) = expressions.pop() {
        match expression {
            Exists(pattern) => found.push(&mut **pattern),
            Or(a, b) | And(a, b) | Equal(a, b) | SameTerm(a, b) | Greater(a, b) | GreaterOrEqual(a, b) => {
                expressions.extend([&mut **a, b])
            }
            Less(a, b) | LessOrEqual(a, b) | Add(a, b) | Subtract(a, b) | Multiply(a, b) | Divide(a, b) => {
                expressions.extend([&mut **a, b])
            }
            UnaryPlus(a) | UnaryMinus(a) | Not(a) => expressions.push(a),
            If(a, b, c) => expressions.extend([&mut **a, b, c]),
            In(a, list) => expressions.extend(list.iter_mut().chain([&mut **a])),
            Coalesce(list) | FunctionCall(_, list) => expressions.extend(list),
            NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => {}
        }
    }
    found
}

/// A pattern for all the triples of each predicate that a property path may use.
pub(super) fn steps(pattern: &GraphPattern) -> Vec<TriplePattern> {
    use PropertyPathExpression::*;
    let GraphPattern::Path { path, .. } = pattern else { return Vec::new() };
    let [subject, any, object] = ["s", "p", "o"].map(Variable::new_unchecked);
    let (mut predicates, mut paths) = (Vec::<NamedNodePattern>::new(), vec![path]);
    while let Some(path) = paths.pop() {
        match path {
            NamedNode(predicate) => predicates.push(predicate.clone().into()),
            NegatedPropertySet(_) => predicates.push(any.clone().into()),
            Reverse(inner) | ZeroOrMore(inner) | OneOrMore(inner) | ZeroOrOne(inner) => paths.push(inner),
            Sequence(first, second) | Alternative(first, second) => paths.extend([&**first, second]),
        }
    }
    predicates
        .into_iter()
        .map(|predicate| TriplePattern { subject: subject.clone().into(), predicate, object: object.clone().into() })
        .collect()
}
