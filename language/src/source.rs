//! The text of a file, however it was saved, and places in it.

use crate::{Error, MAX_FILE_BYTES, error::Mistake};

/// A range of bytes in a file's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// Where it is in [`Program::text`](crate::Program::text).
    pub fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Source {
    pub(crate) file: String,
    /// Without a byte order mark, and with `\n` for every line end.
    pub(crate) text: String,
}

impl Source {
    pub(crate) fn decode(file: &str, bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(Error::plain(format!(
                "{file} is larger than {} KiB, the limit for a file of rules; is it the right file?",
                MAX_FILE_BYTES / 1024
            )));
        }
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let (units, odd) = bytes.as_chunks();
            let text = String::from_utf16_lossy(&Vec::from_iter(units.iter().copied().map(unit)));
            if odd.is_empty() { text } else { text + "\u{fffd}" }
        };
        // What cannot be decoded becomes U+FFFD, which the parser refuses outside a comment.
        let text = match bytes {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
            _ => String::from_utf8_lossy(bytes).into_owned(),
        };
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self { file: file.into(), text })
    }

    /// The text at `span`, on one line and without comments.
    pub(crate) fn quote(&self, span: Span) -> String {
        let lines = self.text[span.start..span.end].lines();
        let code = lines.map(|line| line.split_once('#').map_or(line, |(code, _)| code));
        code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn line(&self, span: Span) -> usize {
        1 + self.text[..span.start].matches('\n').count()
    }

    pub(crate) fn error(&self, mistake: &Mistake) -> Error {
        Error::in_source(self, mistake, &[])
    }
}
