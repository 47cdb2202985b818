//! The library's questions, names and errors.

use std::time::Duration;

use fl0wer::{Depth, Engine, Error, Format, Ontology, Reasoner};
use horned_owl::model::{Build, MutableOntology, SubClassOf};
use horned_owl::ontology::set::SetOntology;

use crate::support::*;

const ZOO: &str = "SubClassOf(:Cow :Mammal) SubClassOf(:Mammal :Animal) EquivalentClasses(:Cow :Cattle)
    DisjointClasses(:Animal :Plant) SubClassOf(:Triffid ObjectIntersectionOf(:Animal :Plant))";

fn locals<'a>(iris: impl IntoIterator<Item = &'a str>) -> String {
    Vec::from_iter(iris.into_iter().filter_map(|iri| iri.rsplit(['/', '#']).next())).join(" ")
}

#[test]
fn cycle_of_subclasses_is_an_equivalence() {
    let ontology =
        ontology("SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :A) SubClassOf(:D :A) SubClassOf(:D :C)");
    let text = written(&reasoner(&ontology, Engine::Auto).classify().unwrap(), Format::Text);
    assert_eq!(text, "owl:Thing\n  A = B = C\n    D\n");
}

#[test]
fn subtree_with_two_parents_is_printed_once() {
    let ontology = ontology("SubClassOf(:C :A) SubClassOf(:C :B) SubClassOf(:D :C)");
    let text = written(&reasoner(&ontology, Engine::Auto).classify().unwrap(), Format::Text);
    assert_eq!(text, "owl:Thing\n  A\n    C\n      D\n  B\n    C (see above)\n");
}

#[test]
fn listings_are_direct_or_complete() {
    let ontology = ontology(ZOO);
    let reasoner = reasoner(&ontology, Engine::Auto);
    assert_eq!(locals(reasoner.subsumers("Cow", Depth::All).unwrap().iris()), "Animal Cattle Mammal Thing");
    assert_eq!(locals(reasoner.subsumers("Cow", Depth::Direct).unwrap().iris()), "Cattle Mammal");
    assert_eq!(locals(reasoner.subsumers("Triffid", Depth::Direct).unwrap().iris()), "Nothing");
    assert_eq!(locals(reasoner.subclasses("Animal", Depth::All).unwrap().iris()), "Cattle Cow Mammal Triffid");
    assert_eq!(locals(reasoner.subclasses("Animal", Depth::Direct).unwrap().iris()), "Mammal");
    assert_eq!(locals(reasoner.subsumers("Mammal and Animal", Depth::Direct).unwrap().iris()), "Animal Mammal");
}

#[test]
fn class_is_found_by_every_kind_of_name() {
    let ontology = ontology(
        r#"SubClassOf(<http://purl.obolibrary.org/obo/GO_7> :Process)
        AnnotationAssertion(rdfs:label <http://purl.obolibrary.org/obo/GO_7> "growth and repair"@en)"#,
    );
    let reasoner = reasoner(&ontology, Engine::Auto);
    let iri = "http://purl.obolibrary.org/obo/GO_7";
    for name in [iri, &format!("<{iri}>"), "GO:7", "GO_7", "growth and repair", "'growth and repair' and Thing"] {
        assert!(reasoner.subsumes(name, ":Process").unwrap(), "{name}");
    }
}

#[test]
fn unknown_name_gets_suggestions_and_ambiguous_name_candidates() {
    let ontology = ontology("SubClassOf(:Mammal <http://other.example/Cell>) SubClassOf(:Cell :Mammal)");
    let reasoner = reasoner(&ontology, Engine::Auto);
    let Err(Error::Name(unknown)) = reasoner.subsumes("mamal", "Thing") else { panic!() };
    assert_eq!(unknown.candidates(), ["Mammal"]);
    let Err(Error::Name(ambiguous)) = reasoner.subsumes("Cell", "Thing") else { panic!() };
    assert!(ambiguous.is_ambiguous() && ambiguous.candidates().len() == 2);
}

#[test]
fn unsupported_axioms_are_refused_or_counted() {
    let ontology =
        ontology("SubClassOf(:A :B) SubClassOf(:A ObjectSomeValuesFrom(:r :B)) TransitiveObjectProperty(:r)");
    let mut options = options(Engine::Rete, 1);
    let Err(Error::Unsupported(refused)) = Reasoner::new(&ontology, options.clone()) else { panic!() };
    assert_eq!(refused.count(), 2);
    options.ignore_unsupported = true;
    let reasoner = Reasoner::new(&ontology, options).unwrap();
    assert_eq!(reasoner.ignored().unwrap().count(), 2);
    assert!(reasoner.subsumes("A", "B").unwrap());
    assert!(matches!(reasoner.subsumes("A", "r some B"), Err(Error::Limit(_))));
}

#[test]
fn time_limit_is_an_error_and_not_a_no() {
    let (ontology, mut options) = (ontology(ZOO), options(Engine::Auto, 1));
    options.timeout = Some(Duration::ZERO);
    assert!(matches!(Reasoner::new(&ontology, options).unwrap().subsumes("Cow", "Plant"), Err(Error::Timeout(_))));
}

#[test]
fn flip_keeps_what_fits_and_counts_the_rest() {
    let flipped = ontology(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:A owl:Nothing) DisjointClasses(:A :C)
         EquivalentClasses(:D ObjectUnionOf(:A :B) ObjectSomeValuesFrom(:r :B))",
    )
    .flip();
    assert_eq!((flipped.ontology().axiom_count(), flipped.dropped_axioms(), flipped.dropped_operands()), (2, 2, 1));
    let reread = Ontology::parse(&written(&flipped, Format::Functional)).unwrap();
    assert_eq!(locals(reread.classes()), "A B C D");
    assert!(reasoner(&reread, Engine::Rete).subsumes("A", "D").unwrap());
}

#[test]
fn horned_owl_ontology_is_converted() {
    let (build, mut source) = (Build::new_rc(), SetOntology::new_rc());
    source.insert(SubClassOf { sub: build.class(format!("{NS}A")).into(), sup: build.class(format!("{NS}B")).into() });
    assert!(reasoner(&Ontology::from_horned(source).unwrap(), Engine::Auto).subsumes("A", "B").unwrap());
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    let nested = |depth| format!("SubClassOf(:A {}:B{})", "ObjectAllValuesFrom(:r ".repeat(depth), ")".repeat(depth));
    assert_eq!(ontology(&nested(1000)).axiom_count(), 1);
    assert!(Ontology::parse(&document(&nested(100_000))).unwrap_err().to_string().contains("nested deeper"));
}
