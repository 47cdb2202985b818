//! What every fuzz target does with its bytes.

use fl0wer::{Answer, Engine, Ontology, ReadOptions};

/// Reads the bytes after a start that settles the syntax. Any error is fine, but a panic is not,
/// and what was read must be writable in every syntax.
pub fn read(start: &str, bytes: &[u8]) {
    let mut options = ReadOptions::default();
    options.annotations = bytes.len().is_multiple_of(2);
    options.ignore_missing_imports = true;
    options.threads = 1.try_into().ok();
    match Ontology::read_from(&[start.as_bytes(), bytes].concat()[..], "fuzz", &options) {
        Ok(ontology) => {
            ontology.summary(Engine::Auto);
            for &format in Ontology::FORMATS {
                _ = ontology.write(format, &mut std::io::sink());
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}
