//! Reading the given files with fl0wer and with horned-owl, side by side.
//!
//! `cargo bench --bench reading -- FILE...` prints the median time and the peak memory of whole
//! processes: `fl0wer info`, and this program reading with horned-owl. It needs GNU time.

use std::fs::File;
use std::io::BufReader;
use std::process::{Command, Stdio};
use std::time::Instant;

use horned_owl::io::{InputFormat, ParserConfiguration, RDFParserConfiguration, obo, ofn, omn, owx, rdf};
use horned_owl::model::{RcAnnotatedComponent, RcStr};
use horned_owl::ontology::set::SetOntology;

const RUNS: usize = 3;
const AS_RIVAL: &str = "--with-horned-owl";

/// What is read is never freed, as in `fl0wer`.
fn read_with_horned(path: &str) {
    let (mut input, options) = (BufReader::new(File::open(path).unwrap()), ParserConfiguration::<RcStr>::default());
    let read: (SetOntology<RcStr>, _) = match path.rsplit('.').next().unwrap_or_default() {
        "ofn" => ofn::reader::read(&mut input, options).unwrap(),
        "obo" => obo::read(&mut input, options).unwrap(),
        "owx" => owx::reader::read(&mut input, options).unwrap(),
        "omn" => omn::read(input, options).unwrap(),
        extension => {
            let Ok(InputFormat::Rdf(format)) = extension.parse() else { panic!("{path} has an unknown extension") };
            let options = RDFParserConfiguration { common: options, format };
            return std::mem::forget(rdf::reader::read::<_, RcAnnotatedComponent, _, _>(&mut input, options).unwrap());
        }
    };
    std::mem::forget(read);
}

/// Seconds and megabytes.
fn measure(command: [&str; 3]) -> (f64, f64) {
    let run = |_| {
        let start = Instant::now();
        let output =
            Command::new("/usr/bin/time").args(["-f", "%M"]).args(command).stdout(Stdio::null()).output().unwrap();
        let report = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{report}");
        (start.elapsed().as_secs_f64(), report.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0)
    };
    let mut runs = Vec::from_iter((0..RUNS).map(run));
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    runs[RUNS / 2]
}

fn main() {
    let arguments = Vec::from_iter(std::env::args());
    if let [_, flag, path] = &arguments[..]
        && flag == AS_RIVAL
    {
        return read_with_horned(path);
    }
    println!("| File | fl0wer s | MB | horned-owl s | MB | Speed-up |\n|---|--:|--:|--:|--:|--:|");
    for path in arguments[1..].iter().filter(|argument| !argument.starts_with("--")) {
        let (ours, theirs) =
            (measure([env!("CARGO_BIN_EXE_fl0wer"), "info", path]), measure([&arguments[0], AS_RIVAL, path]));
        let name = path.rsplit('/').next().unwrap_or(path);
        println!(
            "| {name} | {:.3} | {:.0} | {:.2} | {:.0} | {:.1} |",
            ours.0,
            ours.1,
            theirs.0,
            theirs.1,
            theirs.0 / ours.0
        );
    }
}
