//! Where an answer goes, and in which format.
//!
//! A file is written under a temporary name beside OUT and then renamed, so that OUT is never
//! seen half written. [`abort`] removes the temporary file when a run is cut short.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use fl0wer::{Answer, Format};
use tempfile::TempPath;

use super::arguments::Settings;
use super::failure::Failure;

static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process from any thread, and leaves no partial file.
pub fn abort(status: i32) -> ! {
    let mut unfinished = unfinished();
    unfinished.take();
    std::process::exit(status)
}

/// The destination of an answer of type `A`. It is checked before the work starts.
pub struct Output<A> {
    path: Option<PathBuf>,
    format: Format,
    answer: PhantomData<A>,
}

impl<A: Answer> Output<A> {
    pub fn new(settings: &Settings) -> Result<Self, Failure> {
        let path = settings.output.clone().filter(|path| path != Path::new("-"));
        let is_unwritten =
            |path: &PathBuf| path.extension().is_some_and(|extension| extension == "obo" || extension == "omn");
        if settings.format.is_none() && path.as_ref().is_some_and(is_unwritten) {
            return Err(Failure::usage(
                "OBO and Manchester syntax are not written\nhelp: use .ofn, .owx, .owl or .ttl",
            ));
        }
        let format = wished_format(settings).unwrap_or(A::FORMATS[0]);
        if !A::FORMATS.contains(&format) {
            let fitting = Vec::from_iter(A::FORMATS.iter().map(|format| format.name())).join(", ");
            return Err(Failure::usage(format!(
                "this answer has no {format} form\nhelp: use --format with one of {fitting}"
            )));
        }
        if let Some(path) = path.as_deref().filter(|path| path.is_dir() || !folder_of(path).is_dir()) {
            let problem = if path.is_dir() { "it is a folder" } else { "its folder does not exist" };
            return Err(Failure::usage(format!("cannot write {}: {problem}", path.display())));
        }
        Ok(Self { path, format, answer: PhantomData })
    }

    pub fn write(&self, answer: &A) -> Result<(), Failure> {
        let result = match &self.path {
            None => answer.write(self.format, &mut io::stdout().lock()),
            Some(path) => replace(path, |file| answer.write(self.format, file)),
        };
        reported(result, self.path.as_deref().unwrap_or(Path::new("standard output")))
    }
}

/// The format that `--format` or the extension of OUT asks for.
pub fn wished_format(settings: &Settings) -> Option<Format> {
    let by_extension =
        || settings.output.as_ref()?.extension()?.to_str()?.parse().ok().filter(|&format| format != Format::Text);
    settings.format.or_else(by_extension)
}

/// A closed pipe is no failure.
pub fn reported(result: io::Result<()>, name: &Path) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write {}: {error}", name.display())))
        }
        _ => Ok(()),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return write(&mut File::create(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    // Without a handler, Ctrl-C still leaves OUT as it was; only the temporary file would stay.
    _ = ctrlc::set_handler(|| abort(130));
    let mut file = {
        let mut unfinished = unfinished();
        let temporary =
            tempfile::Builder::new().prefix(".fl0wer").make_in(folder_of(&path), |path| File::create_new(path));
        let (file, name) = temporary?.into_parts();
        *unfinished = Some(name);
        file
    };
    let written = write(&mut file)
        .and_then(|()| existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions())));
    let mut unfinished = unfinished();
    let name = unfinished.take();
    written.and_then(|()| name.map_or(Ok(()), |name| name.persist(path).map_err(|failure| failure.error)))
}
