//! Reading, compiling and the paper's three tasks, on generated TBoxes.

use std::fmt::Write;

use criterion::{BatchSize, BenchmarkId, Criterion};
use fl0wer::{Depth, Ontology, Options, Reasoner};

type Task<'a> = &'a dyn Fn(&mut Reasoner) -> bool;

/// A tree of classes, of which a third have a restriction and a fifth are defined.
fn tbox(classes: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut text = String::from("Prefix(:=<http://example.org/>)\nOntology(\n");
    for class in 1..classes {
        let (parent, filler, role) = (rng.usize(class / 8..=class / 4), rng.usize(..class), rng.usize(..6));
        let definition = format!("ObjectIntersectionOf(:C{parent} ObjectAllValuesFrom(:r{role} :C{filler}))");
        let line = match rng.usize(..15) {
            0..3 => writeln!(text, "EquivalentClasses(:C{class} {definition})"),
            3..8 => writeln!(text, "SubClassOf(:C{class} {definition})"),
            _ => writeln!(text, "SubClassOf(:C{class} :C{parent})"),
        };
        line.expect("a string takes any text");
    }
    text + ")\n"
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for classes in [1_000, 100_000] {
        let text = tbox(classes);
        criterion.bench_function(&format!("read/{classes}"), |bench| bench.iter(|| Ontology::parse(&text).unwrap()));

        let ontology = Ontology::parse(&text).unwrap();
        let leaf = format!(":C{}", classes - 1);
        let fresh = || Reasoner::new(&ontology, Options::default()).unwrap();
        // The first question compiles the network, and this one needs little else.
        let compiled =
            || Some(fresh()).filter(|reasoner| reasoner.subsumes("owl:Thing", "owl:Thing").unwrap()).unwrap();
        criterion.bench_function(&format!("compile/{classes}"), |bench| bench.iter(compiled));

        let tasks: [(&str, Task); 3] = [
            ("subsumption", &|reasoner| reasoner.subsumes(&leaf, ":C1").unwrap()),
            ("subsumers", &|reasoner| reasoner.subsumers(&leaf, Depth::All).is_ok()),
            ("classification", &|reasoner| reasoner.classify().unwrap().is_consistent()),
        ];
        for (name, task) in tasks {
            criterion.benchmark_group(name).bench_function(BenchmarkId::from_parameter(classes), |bench| {
                bench.iter_batched_ref(compiled, task, BatchSize::PerIteration);
            });
        }
    }
    criterion.final_summary();
}
