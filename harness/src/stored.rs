//! Reading the files that kgroup wrote, after they have been through users' tools.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::{Result, bail};

/// The text of a file of this `kind`.
pub fn read(path: &Path, kind: &str, max_mebibytes: u64) -> Result<String> {
    let (mut bytes, limit) = (Vec::new(), max_mebibytes << 20);
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        bail!("the file is over the limit of {max_mebibytes} MiB for a {kind}");
    }
    decode(&bytes)
}

/// UTF-8 or UTF-16, as editors and shells on any system save it.
fn decode(bytes: &[u8]) -> Result<String> {
    let unmarked = match bytes {
        [0, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let (text, encoding, malformed) = unmarked.decode(bytes);
    if malformed {
        let line = 1 + text.chars().take_while(|&c| c != '\u{fffd}').filter(|&c| c == '\n').count();
        bail!("line {line}: the text is not valid {}; the file is damaged", encoding.name());
    }
    Ok(text.into_owned())
}
