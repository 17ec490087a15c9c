//! Lines, comments, keywords and numbers, as most formats write them.

/// The trimmed lines that are neither blank nor comments, with their numbers.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%']) || line.starts_with("//")
}

/// What follows `prefix`, which may be in any letter case.
pub(crate) fn strip_keyword<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// A decimal number, with a point or a comma.
pub(crate) fn number(word: &str) -> Option<f64> {
    word.replacen(',', ".", 1).parse().ok().filter(|value: &f64| value.is_finite())
}
