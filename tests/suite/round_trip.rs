//! Random ontologies over all of OWL 2, written in each syntax by horned-owl or by us and read back.

use std::collections::BTreeSet;

use fastrand::Rng;
use fl0wer::{Answer, Format, Ontology, ReadOptions};
use horned_owl::io::{ParserConfiguration, obo, ofn, omn, owx, rdf};
use horned_owl::model::{RcAnnotatedComponent, RcStr};
use horned_owl::ontology::component_mapped::ComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;
use proptest::prelude::*;

use crate::generate::config;
use crate::support::{document, written};

/// A grammar. A capital letter after `$` is replaced by one of its choices, the first if it is too deep.
const GRAMMAR: [(char, &str); 8] = [
    (
        'C',
        ":C#|:C#|:C#|owl:Thing|ObjectIntersectionOf(:C# $C)|ObjectUnionOf(:C# $C)|ObjectComplementOf($C)|ObjectOneOf($I $I)|\
        ObjectSomeValuesFrom($R $C)|ObjectAllValuesFrom($R $C)|ObjectHasValue($R $I)|ObjectHasSelf($R)|ObjectMinCardinality(# $R :C#)|\
        ObjectMaxCardinality(# $R)|ObjectExactCardinality(# $R $C)|DataSomeValuesFrom(:d# $D)|DataAllValuesFrom(:d# $D)|\
        DataHasValue(:d# $L)|DataMinCardinality(# :d# xsd:integer)|DataMaxCardinality(# :d#)|DataExactCardinality(# :d# $D)",
    ),
    ('R', ":r#|:r#|ObjectInverseOf(:r#)"),
    ('I', ":i#"),
    (
        'D',
        "xsd:integer|xsd:string|DataUnionOf(xsd:boolean $D)|DataIntersectionOf(xsd:decimal $D)|DataComplementOf($D)|DataOneOf($L $L)|\
        DatatypeRestriction(xsd:integer xsd:minInclusive \"#\"^^xsd:integer)",
    ),
    ('L', "\"#\"^^xsd:integer|\"crêpe & <#>\"|\"say \\\"#\\\"\"@en|\"#.5\"^^xsd:decimal"),
    (
        'A',
        "SubClassOf(:C# $C)|SubClassOf(:C# $C)|EquivalentClasses(:C0 $C)|DisjointClasses(:C0 :C1)|\
        DisjointUnion(:C0 :C1 :C2)|SubObjectPropertyOf(:r# $R)|SubObjectPropertyOf(ObjectPropertyChain($R $R) :r#)|\
        EquivalentObjectProperties(:r0 :r1)|DisjointObjectProperties(:r0 :r2)|InverseObjectProperties(:r1 :r2)|ObjectPropertyDomain(:r# $C)|\
        ObjectPropertyRange(:r# $C)|FunctionalObjectProperty(:r#)|InverseFunctionalObjectProperty(:r#)|ReflexiveObjectProperty(:r#)|\
        IrreflexiveObjectProperty(:r#)|SymmetricObjectProperty(:r#)|AsymmetricObjectProperty(:r#)|TransitiveObjectProperty(:r#)|\
        SubDataPropertyOf(:d# :d#)|EquivalentDataProperties(:d0 :d1)|DisjointDataProperties(:d0 :d2)|DataPropertyDomain(:d# $C)|\
        DataPropertyRange(:d# $D)|FunctionalDataProperty(:d#)|DatatypeDefinition(:t DataComplementOf($D))|HasKey(:C# (:r#) (:d#))|\
        SameIndividual(:i0 :i1)|DifferentIndividuals(:i0 :i2 :i3)|ClassAssertion($C $I)|ObjectPropertyAssertion(:r# $I $I)|\
        NegativeObjectPropertyAssertion(:r# $I $I)|DataPropertyAssertion(:d# $I $L)|NegativeDataPropertyAssertion(:d# $I $L)|\
        DLSafeRule(Body(ClassAtom(:C# Variable(:x)) ObjectPropertyAtom(:r# Variable(:x) $I)) Head(DataPropertyAtom(:d# Variable(:x) $L)))",
    ),
    (
        'N',
        "AnnotationAssertion(rdfs:label :C# $L)|AnnotationAssertion(Annotation(Annotation(:note $L) :note :C#) :note :r# $L)|\
        SubClassOf(Annotation(:note $L) :C# ObjectSomeValuesFrom(:r# $C))|DisjointClasses(Annotation(:note $L) :C1 :C2 :C3)|\
        SubAnnotationPropertyOf(:note rdfs:comment)|SubClassOf($C $C)|$A",
    ),
    (
        'O',
        "SubClassOf(<$G#> <$G#>)|SubClassOf(<$G#> ObjectSomeValuesFrom(<$G9#> <$G#>))|DisjointClasses(<$G0> <$G1>)|\
        TransitiveObjectProperty(<$G9#>)|SubObjectPropertyOf(<$G9#> <$G9#>)",
    ),
];

fn expand(pattern: &str, depth: usize, rng: &mut Rng) -> String {
    let (mut text, mut chars) = (String::new(), pattern.chars());
    while let Some(c) = chars.next() {
        match c {
            '#' => text.push(rng.char('0'..='3')),
            '$' => match chars.next().and_then(|name| GRAMMAR.iter().find(|rule| rule.0 == name)) {
                Some((_, choices)) => {
                    let choices = Vec::from_iter(choices.split('|'));
                    text += &expand(choices[if depth > 3 { 0 } else { rng.usize(..choices.len()) }], depth + 1, rng);
                }
                None => text += "http://purl.obolibrary.org/obo/ZOO_",
            },
            _ => text.push(c),
        }
    }
    text
}

fn ontologies(declarations: &'static str, axiom: &'static str) -> impl Strategy<Value = String> {
    let line = any::<u64>().no_shrink().prop_map(move |seed| expand(axiom, 0, &mut Rng::with_seed(seed)));
    let declared = String::from_iter((0..4).map(|number| declarations.replace('#', &number.to_string())));
    prop::collection::vec(line, 0..8).prop_map(move |lines| {
        let prefixes = [
            "owl:=<http://www.w3.org/2002/07/owl#>",
            "xsd:=<http://www.w3.org/2001/XMLSchema#>",
            "rdfs:=<http://www.w3.org/2000/01/rdf-schema#>",
        ];
        let body = format!("<http://example.org/o>\n{declared}\n{}", lines.join("\n"));
        String::from_iter(prefixes.map(|prefix| format!("Prefix({prefix})\n"))) + &document(&body)
    })
}

const DECLARED: &str = "Declaration(Class(:C#)) Declaration(ObjectProperty(:r#)) Declaration(DataProperty(:d#)) \
    Declaration(NamedIndividual(:i#)) Declaration(Datatype(:t)) Declaration(AnnotationProperty(:note))\n";
const OBO_DECLARED: &str = "Declaration(Class(<http://purl.obolibrary.org/obo/ZOO_#>)) Declaration(ObjectProperty(<http://purl.obolibrary.org/obo/ZOO_9#>))\n";

/// The lines of the ontology in functional syntax, with operands that are sets in sorted order.
fn content(bytes: &[u8], annotations: bool) -> BTreeSet<String> {
    let mut options = ReadOptions::default();
    options.annotations = annotations;
    let ontology = Ontology::read_from(bytes, "written", &options).unwrap_or_else(|error| panic!("{error}"));
    assert!(written(&ontology.summary(fl0wer::Engine::Auto), Format::Json).contains("\"unread\": 0"));
    let text = written(&ontology, Format::Functional);
    text.lines()
        .filter(|line| !line.starts_with(['P', ')']) && !line.starts_with("Ontology("))
        .map(|line| sorted(&mut line.chars()))
        .collect()
}

fn sorted(chars: &mut std::str::Chars) -> String {
    const SETS: [&str; 8] =
        ["UnionOf", "IntersectionOf", "OneOf", "Classes", "Properties", "Individual", "Individuals", "Body"];
    let mut items = vec![String::new()];
    while let Some(c) = chars.next().filter(|&c| c != ')') {
        let item = items.last_mut().unwrap();
        match c {
            '(' => {
                let inner = sorted(chars);
                let mut operands = Vec::from_iter(inner.split('\n'));
                if SETS.iter().any(|set| item.ends_with(set)) {
                    operands.sort_unstable();
                }
                *item += &format!("({})", operands.join(" "));
            }
            ' ' if item.replace("\\\"", "").matches('"').count() % 2 == 0 => items.push(String::new()),
            _ => item.push(c),
        }
    }
    items.join("\n")
}

fn by_horned(text: &str) -> ComponentMappedOntology<RcStr, RcAnnotatedComponent> {
    let (ontology, _): (SetOntology<RcStr>, _) =
        ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::default()).unwrap();
    ontology.into()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn what_horned_owl_writes_is_read_back(text in ontologies(DECLARED, "$A")) {
        let (horned, expected) = (by_horned(&text), content(text.as_bytes(), false));
        let mut files = vec![
            ofn::writer::write(Vec::new(), &horned, None),
            owx::writer::write(Vec::new(), &horned, None),
                        rdf::writer::write(Vec::new(), &horned, None),
        ];
        // It leaves out the brackets that a compound data range needs in Manchester syntax.
        let has_compound_range = text.contains("DataUnionOf") || text.contains("DataIntersectionOf");
        files.extend((!has_compound_range).then(|| omn::write(Vec::new(), &horned, None)));
        files.extend(["ttl", "nt"].map(|format| rdf::writer::write_to_rdf_format(Vec::new(), &horned, format)));
        for bytes in files.into_iter().map(Result::unwrap) {
            let read = content(&bytes, false);
            prop_assert!(read == expected, "{:?}\n{}", Vec::from_iter(read.symmetric_difference(&expected)), String::from_utf8_lossy(&bytes));
        }
    }

    #[test]
    fn obo_that_horned_owl_writes_is_read_back(text in ontologies(OBO_DECLARED, "$O")) {
        // It writes a stanza only for what has an OBO id.
        let id = |name: String| format!("AnnotationAssertion(<http://www.geneontology.org/formats/oboInOwl#id> <http://purl.obolibrary.org/obo/ZOO_{name}> \"ZOO:{name}\")\n");
        let ids = String::from_iter((0..4).flat_map(|number| [format!("{number}"), format!("9{number}")]).map(id));
        let bytes = obo::write(Vec::new(), &by_horned(&text.replacen("Declaration(", &format!("{ids}Declaration("), 1)), None).unwrap();
        prop_assert_eq!(content(&bytes, false), content(text.as_bytes(), false));
    }

    #[test]
    fn what_we_write_is_read_back_with_its_annotations(text in ontologies(DECLARED, "$N")) {
        let mut options = ReadOptions::default();
        options.annotations = true;
        let (ontology, expected) = (Ontology::read_from(text.as_bytes(), "source", &options).unwrap(), content(text.as_bytes(), true));
        for &format in Ontology::FORMATS {
            let read = content(written(&ontology, format).as_bytes(), true);
            prop_assert!(read == expected, "{format}: {:?}", Vec::from_iter(read.symmetric_difference(&expected)));
        }
    }
}

#[test]
fn turtle_has_no_escapes_in_names_or_for_line_ends() {
    let ontology =
        crate::support::ontology("SubClassOf(<http://example.org/a/b.c> :Plain) DataPropertyAssertion(:d :i \"a\nb\")");
    let turtle = crate::support::written(&ontology, fl0wer::Format::Turtle);
    assert!(
        turtle.contains("<http://example.org/a/b.c> ")
            && turtle.contains("subClassOf :Plain")
            && turtle.contains("\"\"\"a\nb\"\"\""),
        "{turtle}"
    );
}
