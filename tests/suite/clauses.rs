//! The clause engine on the worked examples of Bate's thesis, and at its limits.

use fl0wer::{Engine, Error, Reasoner};

use crate::support::*;

fn follows(axioms: &str, sub: &str, sup: &str) -> bool {
    subsumes(Engine::Clauses, axioms, sub, sup)
}

/// Figure 4.2.
#[test]
fn successor_may_equal_the_predecessor() {
    let axioms = "SubClassOf(:B0 ObjectSomeValuesFrom(ObjectInverseOf(:s) :B1))
        SubClassOf(:B1 ObjectSomeValuesFrom(:s :B2)) SubClassOf(:B1 ObjectSomeValuesFrom(:s :B3))
        SubClassOf(:B2 :B4) SubClassOf(:B3 :B4) DisjointClasses(:B2 :B3)
        SubClassOf(:B1 ObjectMaxCardinality(2 :s))";
    assert!(follows(axioms, ":B0", ":B4"));
    assert!(!follows(axioms, ":B0", ":B2"));
}

/// Figure 5.1.
#[test]
fn subsumer_is_found_though_it_is_a_disjunct() {
    let axioms = "SubClassOf(:Giraffe :Animal) SubClassOf(:Giraffe ObjectAllValuesFrom(:eats :Leaf))
        SubClassOf(ObjectIntersectionOf(:Animal ObjectAllValuesFrom(:eats ObjectComplementOf(:Animal))) :Vegetarian)
        SubClassOf(:Leaf ObjectSomeValuesFrom(:partOf :Plant))
        DisjointClasses(:Animal ObjectSomeValuesFrom(:partOf :Plant))";
    assert!(follows(axioms, ":Giraffe", ":Vegetarian"));
    assert!(!follows(axioms, ":Animal", ":Vegetarian"));
}

/// Figure 5.5.
#[test]
fn merges_pass_roles_back_along_a_path() {
    let axioms = "SubClassOf(:A ObjectSomeValuesFrom(:r1 :B)) SubClassOf(:A ObjectSomeValuesFrom(:r4 :E))
        SubClassOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:r2) :C)) SubClassOf(:C ObjectSomeValuesFrom(:r3 :D))
        SubObjectPropertyOf(:r1 :s13) SubObjectPropertyOf(:r3 :s13) InverseFunctionalObjectProperty(:s13)
        SubObjectPropertyOf(:r2 :s23) SubObjectPropertyOf(:r3 :s23) FunctionalObjectProperty(:s23)
        SubObjectPropertyOf(:r2 :s24) SubObjectPropertyOf(:r4 :s24) FunctionalObjectProperty(:s24)
        DisjointClasses(:B :E)";
    assert!(follows(axioms, ":A", "owl:Nothing"));
    assert!(!follows(axioms, ":B", "owl:Nothing"));
}

#[test]
fn class_with_only_infinite_models_is_satisfiable() {
    let axioms = "SubClassOf(:A ObjectSomeValuesFrom(:r :A)) InverseFunctionalObjectProperty(:r)
        SubClassOf(:B ObjectIntersectionOf(:A ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectComplementOf(:A))))";
    assert!(!follows(axioms, ":B", "owl:Nothing"));
}

#[test]
fn great_number_is_a_limit_only_where_it_is_counted() {
    let many = "SubClassOf(:A ObjectMinCardinality(1000 :r :B)) ObjectPropertyDomain(:r :C)";
    assert!(follows(many, ":A", ":C"));
    let counted = ontology(&format!("{many} SubClassOf(:A ObjectMaxCardinality(999 :r))"));
    assert!(matches!(reasoner(&counted, Engine::Clauses).subsumes(":A", ":B"), Err(Error::Limit(_))));
}

#[test]
fn assertion_is_refused_in_any_form() {
    for axiom in ["ClassAssertion(:A :i)", "SubClassOf(ObjectOneOf(:i) :A)", "SubClassOf(ObjectHasValue(:r :i) :A)"] {
        assert!(matches!(Reasoner::new(&ontology(axiom), options(Engine::Clauses, 1)), Err(Error::Unsupported(_))));
    }
}

#[test]
fn successor_is_asked_for_again_when_an_eliminated_atom_returns() {
    let declarations = String::from_iter((0..12).map(|class| format!("Declaration(Class(:C{class}))")));
    let axioms = "SubClassOf(:C10 ObjectIntersectionOf(ObjectAllValuesFrom(ObjectInverseOf(:r1) :C8) ObjectIntersectionOf(:C5 :C7)))
        EquivalentClasses(:C0 ObjectUnionOf(ObjectIntersectionOf(:C11 :C7 :C1) ObjectSomeValuesFrom(:r0 :C8) :C10))
        ObjectPropertyRange(ObjectInverseOf(:r0) ObjectUnionOf(:C10 :C8))
        EquivalentClasses(:C5 ObjectComplementOf(ObjectIntersectionOf(:C0 :C0)))
        SubClassOf(ObjectIntersectionOf(ObjectIntersectionOf(:C4 :C2) ObjectAllValuesFrom(:r0 :C0)) :C9)
        SubClassOf(ObjectUnionOf(ObjectSomeValuesFrom(ObjectInverseOf(:r1) owl:Nothing) ObjectIntersectionOf(:C7 :C7)) ObjectIntersectionOf(ObjectUnionOf(:C9 :C10) :C9 :C11))
        SubClassOf(:C9 ObjectIntersectionOf(ObjectSomeValuesFrom(:r0 :C9) :C6))";
    assert!(subsumes(Engine::Clauses, &(declarations + axioms), "C0", "C8"));
}
