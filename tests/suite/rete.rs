//! The Rete engine against the paper's algorithm, and on the cases that its shortcuts could miss.

use fl0wer::{Engine, Format, Ontology, Reasoner};
use proptest::prelude::*;

use crate::generate::{CLASSES, Case, Logic, cases, config};
use crate::reference::functional_model::Tbox;
use crate::support::*;

fn agrees_with_reference(case: &Case) {
    let tbox = Tbox::new(case);
    let subsumes = Vec::from_iter((0..CLASSES).map(|class| tbox.subsumes(class)));
    let expected = pairs(|sub, sup| subsumes[sub](sup));
    let ontology = Ontology::parse(&case.text()).unwrap();
    assert_eq!(classified(&reasoner(&ontology, Engine::Rete)), expected);
    assert_eq!(asked(&reasoner(&ontology, Engine::Rete)), expected);
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn fl0_agrees_with_the_papers_algorithm(case in cases(Logic::Fl0, 14)) {
        agrees_with_reference(&case);
    }

    #[test]
    fn fl_bottom_agrees_with_the_papers_algorithm(case in cases(Logic::FlBottom, 14)) {
        agrees_with_reference(&case);
    }

    #[test]
    fn order_and_threads_do_not_change_the_bytes(case in cases(Logic::FlBottom, 24)) {
        let bytes = |case: &Case, threads| {
            let ontology = Ontology::parse(&case.text()).unwrap();
            written(&Reasoner::new(&ontology, options(Engine::Rete, threads)).unwrap().classify().unwrap(), Format::Functional)
        };
        prop_assert_eq!(bytes(&case, 1), bytes(&Case(case.0.iter().rev().cloned().collect()), 4));
    }
}

fn holds(axioms: &str, sub: &str, sup: &str) -> bool {
    subsumes(Engine::Rete, axioms, sub, sup)
}

#[test]
fn role_without_a_child_stands_for_the_model_of_thing() {
    assert!(holds(
        "SubClassOf(owl:Thing :C) SubClassOf(ObjectAllValuesFrom(:r :C) :B) Declaration(Class(:A))",
        "A",
        "B"
    ));
}

#[test]
fn nothing_implies_every_filler_but_does_not_travel_up() {
    let axioms = "SubClassOf(:A ObjectAllValuesFrom(:r owl:Nothing)) SubClassOf(ObjectAllValuesFrom(:r :C) :B)";
    assert!(holds(axioms, "A", "B"));
    assert!(!holds(axioms, "A", "owl:Nothing"));
}

#[test]
fn cyclic_definition_does_not_justify_itself() {
    let axioms = "SubClassOf(:A ObjectAllValuesFrom(:r :A)) EquivalentClasses(:B ObjectAllValuesFrom(:r :B))";
    assert!(!holds(axioms, "A", "B"));
}

#[test]
fn long_chain_of_children_needs_no_deep_recursion() {
    let link = |n| format!("SubClassOf(:A{n} ObjectAllValuesFrom(:r :A{}))\n", n + 1);
    let axioms =
        String::from_iter((0..50_000).map(link)) + "SubClassOf(:A50000 :B) SubClassOf(ObjectAllValuesFrom(:r :B) :B)";
    assert!(holds(&axioms, ":A0", ":B"));
}

#[test]
fn long_chain_of_subclasses_is_classified() {
    let ontology = ontology(&String::from_iter((0..50_000).map(|n| format!("SubClassOf(:A{n} :A{})\n", n + 1))));
    let hierarchy = reasoner(&ontology, Engine::Rete).classify().unwrap();
    assert_eq!(hierarchy.parents(&format!("{NS}A7")), [format!("{NS}A8")]);
}
