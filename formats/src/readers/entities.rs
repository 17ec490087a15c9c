//! Character references such as `&amp;` and `&#38;`, in GML and GraphML.

use std::borrow::Cow;

/// Replaces XML's references. Any other `&` stays, since GML writers rarely escape it.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    let Some((plain, escaped)) = text.split_once('&') else {
        return Cow::Borrowed(text);
    };
    let mut result = plain.to_owned();
    for part in escaped.split('&') {
        let decoded = part.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (character, rest) = decoded.unwrap_or(('&', part));
        result.push(character);
        result.push_str(rest);
    }
    Cow::Owned(result)
}

fn character(reference: &str) -> Option<char> {
    let code = match reference {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ => reference.strip_prefix('#')?,
    };
    let code = match code.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => code.parse(),
    };
    char::from_u32(code.ok()?)
}
