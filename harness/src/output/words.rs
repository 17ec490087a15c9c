//! Numbers, lists, paths and users' text, as reports show them.

use std::{fmt::Display, path::Path};

use indicatif::HumanCount;

/// The items with `separator` between them.
pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}

/// Each of a few items once, in the order in which they first occur.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    items.into_iter().for_each(|item| seen.extend((!seen.contains(&item)).then_some(item)));
    seen
}

/// A path as one word of a shell command.
pub fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    shlex::try_quote(&text).map_or_else(|_| format!("{text:?}"), |quoted| quoted.into_owned())
}

/// The command that replays `file`, or what became of it if it could not be saved.
pub fn replay_command(command: &str, file: Option<&Path>) -> String {
    match file {
        Some(file) => plain(format!("{command} replay {}", shell_word(file))),
        None => "the file could not be saved, and is on standard error".into(),
    }
}

/// A number with its noun.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// A number with commas between thousands. Counts stop at the greatest `u64`.
pub fn count(number: u64) -> String {
    if number == u64::MAX { "2^64 - 1 or more".into() } else { HumanCount(number).to_string() }
}

/// Sixteen hexadecimal digits that stand for `bytes`, the same in every release (64-bit FNV-1a).
pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    format!("{:016x}", kgroup_fingerprint::fnv(bytes.as_ref()))
}

/// Text from a file, with all that could steer a terminal or reorder a line spelled out.
pub fn plain(text: impl Display) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let spell = |c: char| if steers(c) { c.escape_default().to_string() } else { c.into() };
    text.to_string().chars().map(spell).collect()
}

/// `lead` and then `text` on lines of up to 100 columns, all but the first indented.
pub fn hanging(lead: &str, indent: usize, text: &str) -> String {
    const WIDTH: usize = 100;
    let (mut lines, mut column) = (lead.to_owned(), lead.chars().count());
    for (number, word) in plain(text).split_whitespace().enumerate() {
        let width = word.chars().count();
        let (gap, start) = match number {
            0 => (String::new(), column),
            _ if column + 1 + width > WIDTH => (format!("\n{:indent$}", ""), indent),
            _ => (" ".into(), column + 1),
        };
        (lines, column) = (lines + &gap + word, start + width);
    }
    lines + "\n"
}
