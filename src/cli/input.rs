//! Which ontology a command is about.

use std::path::{Path, PathBuf};

use super::failure::Failure;

const EXTENSIONS: [&str; 9] = ["ofn", "owl", "owx", "omn", "obo", "rdf", "ttl", "nt", "fss"];

/// The FILE argument, else `-i`, else the environment, else the only ontology in the current folder.
pub fn choose(argument: Option<&Path>, option: Option<&Path>) -> Result<PathBuf, Failure> {
    if argument.is_some() && option.is_some() {
        return Err(Failure::usage("the ontology is given twice, as FILE and with -i"));
    }
    let from_environment = || std::env::var_os("FL0WER_ONTOLOGY").filter(|path| !path.is_empty()).map(PathBuf::from);
    argument.or(option).map(PathBuf::from).or_else(from_environment).map_or_else(only_one_here, Ok)
}

fn only_one_here() -> Result<PathBuf, Failure> {
    let entries = std::fs::read_dir(".").into_iter().flatten().flatten();
    let mut found: Vec<PathBuf> =
        entries.map(|entry| entry.file_name().into()).filter(|path: &PathBuf| is_ontology(path)).collect();
    found.sort();
    let problem = match &found[..] {
        [only] => return Ok(only.clone()),
        [] => "there is no ontology file in the current folder".into(),
        several => format!("there are several ontology files in the current folder: {several:?}"),
    };
    Err(Failure::usage(format!("{problem}\nhelp: name one as FILE, with -i FILE or in FL0WER_ONTOLOGY")))
}

fn is_ontology(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension);
    path.is_file() && !name.starts_with('.') && extension.is_some_and(|extension| EXTENSIONS.contains(&extension))
}

/// Splits `[FILE] WORD...` into the file, if it is there, and the last `N` words.
pub fn split<const N: usize>(words: &[String]) -> Result<(Option<&Path>, [&str; N]), Failure> {
    match words.split_last_chunk::<N>() {
        Some((file @ ([] | [_]), rest)) => Ok((file.first().map(Path::new), rest.each_ref().map(String::as_str))),
        _ => Err(Failure::usage("wrong number of arguments\nhelp: put a label or an expression with spaces in quotes")),
    }
}
