//! From bytes to text with `\n` line ends, whatever the editor or system that saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::prelude::*;

const ARCHIVES: [(&[u8], &str); 6] = [
    (b"\x1f\x8b", "gzip data; unpack it first, or pipe `gzip -dc FILE` to `-`"),
    (b"BZh91AY&SY", "bzip2 data; unpack it first, or pipe `bzip2 -dc FILE` to `-`"),
    (b"\xfd7zXZ", "xz data; unpack it first, or pipe `xz -dc FILE` to `-`"),
    (b"\x28\xb5\x2f\xfd", "zstd data; unpack it first, or pipe `zstd -dc FILE` to `-`"),
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save the sheet as CSV"),
];

/// Decodes by the byte-order mark, else by `label`, else by what the content shows.
pub(crate) fn decode(bytes: &[u8], label: Option<&str>, notices: &mut Notices) -> Result<String> {
    if let Some((_, what)) = ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        bail!("this is {what}");
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        bail!("the encoding UTF-32 is not supported; save the file as UTF-8");
    }
    let chosen = label.map(named).transpose()?;
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = marked.or(chosen).unwrap_or_else(|| guess(bytes, notices));
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    let mut text = text.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if malformed {
        bail!(
            at line_at(&text, text.find('\u{fffd}').unwrap_or(0)),
            "the text is not valid {}; the file is cut short, mixes encodings or needs another --encoding",
            encoding.name()
        );
    }
    if let Some(offset) = text.find('\0') {
        bail!(at line_at(&text, offset), "a NUL byte: this is not a text file, or it needs --encoding");
    }
    // Names that look the same must be the same node. Joining files leaves marks in the middle.
    if !text.is_ascii() {
        let visible = text.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}'));
        text = visible.map(|c| if c == '\u{a0}' { ' ' } else { c }).nfc().collect();
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(unfenced(&text).unwrap_or(text))
}

/// The content of a Markdown code block that is the whole text, with its lines numbered as before.
fn unfenced(text: &str) -> Option<String> {
    let fenced = text.trim_start().strip_prefix("```")?;
    let (language, inside) = fenced.trim_end().strip_suffix("\n```")?.split_once('\n')?;
    let above = line_at(text, text.len() - fenced.len());
    let is_one_block = !language.trim().contains([' ', '\t', ',', ';']) && !inside.contains("```");
    is_one_block.then(|| "\n".repeat(above) + inside + "\n")
}

fn named(label: &str) -> Result<&'static Encoding> {
    let known = "--encoding takes names such as utf-8, utf-16le, windows-1251 and shift_jis";
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| error!("unknown encoding {}; {known}", quote(label)))
}

fn guess(bytes: &[u8], notices: &mut Notices) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.abs_diff(odd) > head.len() / 8 {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    xml_declared(head).unwrap_or_else(|| {
        if is_mostly_utf8(bytes) {
            return UTF_8;
        }
        notices
            .push("not UTF-8, so read as windows-1252; pass --encoding if names look wrong".into());
        WINDOWS_1252
    })
}

/// A code page would garble the valid part of such a file, so its stray bytes are an error.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let strays = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
    letters.filter(|c| !c.is_ascii()).count() >= strays.count()
}

/// The legacy encoding that an XML declaration names.
fn xml_declared(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    named(label).ok().filter(|encoding| encoding.output_encoding() != UTF_8)
}
