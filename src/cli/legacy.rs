//! The flags of the Java FL0wer, turned into a command.

use std::ffi::OsString;

/// Arguments that have none of `-C`, `-S` and `-c1` stay as they are.
pub fn translate(arguments: Vec<OsString>) -> Vec<OsString> {
    let commands = [("-C", "classify"), ("-S", "subsumers"), ("-c1", "subsumes")];
    let starts_with_flag = arguments.get(1).is_some_and(|first| first.as_encoded_bytes().starts_with(b"-"));
    let Some((_, command)) =
        commands.iter().find(|entry| starts_with_flag && arguments.iter().any(|argument| argument == entry.0))
    else {
        return arguments;
    };
    let (mut arguments, mut classes) = (arguments.into_iter(), [None, None]);
    let mut translated = Vec::from_iter(arguments.next().into_iter().chain([command.into()]));
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("-C") => {}
            Some("-t") => translated.push("--stats".into()),
            Some("-S" | "-c1") => classes[0] = arguments.next(),
            Some("-c2") => classes[1] = arguments.next(),
            _ => translated.push(argument),
        }
    }
    translated.extend(classes.into_iter().flatten());
    translated
}
