//! Lines, comments, keywords and numbers, as most formats write them.

/// Every line, trimmed and with its number.
pub(crate) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines().map(str::trim))
}

/// Those that are neither blank nor comments.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    numbered_lines(text).filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

/// The comments above the first of those.
pub(crate) fn opening_comments(text: &str) -> impl Iterator<Item = (usize, &str)> {
    numbered_lines(text).filter(|line| !line.1.is_empty()).take_while(|line| is_comment(line.1))
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%']) || line.starts_with("//")
}

/// What follows `prefix`, which may be in any letter case.
pub(crate) fn strip_keyword<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Whether the text is a non-negative integer, of any length.
pub(crate) fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A decimal number, with a point or a comma.
pub(crate) fn number(word: &str) -> Option<f64> {
    word.replacen(',', ".", 1).parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell holds something other than a number.
pub(crate) fn is_word(cell: &str) -> bool {
    !cell.is_empty() && number(cell).is_none()
}

/// Whether `line` starts as `pattern` does, in any letter case. In the pattern a space stands for
/// any white space, `9` for a number, `?` for a word and `$` for the end of the line.
pub(crate) fn starts_like(line: &str, pattern: &str) -> bool {
    let after_one = |rest, wanted: char| -> Option<&str> {
        let after = match wanted {
            '$' => return Some(rest).filter(|rest| matches!(*rest, "" | ";")),
            ' ' => str::trim_start(rest),
            '9' => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
            '?' if rest.starts_with(char::is_numeric) => return None,
            '?' => rest.trim_start_matches(|c: char| !c.is_whitespace()),
            _ => strip_keyword(rest, wanted.encode_utf8(&mut [0; 4]))?,
        };
        (after.len() < rest.len()).then_some(after)
    };
    pattern.chars().try_fold(line, after_one).is_some()
}
