//! Reading and writing regression files.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use serde::Deserialize;
use serde_json::Value as Json;

use super::{
    Case, layout,
    record::{FORMAT, Record, VERSION},
};
use crate::{
    error::{Error, Result, bail},
    output,
};

const MAX_MEBIBYTES: u64 = 64;

/// What every version of the format has.
#[derive(Deserialize)]
#[serde(expecting = "a regression file, which is one JSON object")]
struct Header {
    #[serde(default)]
    format: Json,
    #[serde(default)]
    version: Json,
}

impl Case {
    /// Reads a file and checks all but its schedule, which [`Self::judge`] checks.
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let read = || -> Result<Self> {
            let (mut bytes, limit) = (Vec::new(), MAX_MEBIBYTES << 20);
            File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > limit {
                bail!("the file is over the limit of {MAX_MEBIBYTES} MiB for a regression file");
            }
            Self::parse(&decode(&bytes)?)
        };
        read().map_err(|error| Error::new(format!("{}: {error}", path.display())))
    }

    /// As [`Self::load`], from the text of a file.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            bail!("the file is empty");
        }
        let Header { format, version } = serde_json::from_str(text).map_err(damaged)?;
        if format != FORMAT {
            bail!("this is not a regression file: it lacks \"format\": \"{FORMAT}\"");
        }
        match version.as_u64() {
            Some(VERSION) => {}
            Some(newer) if newer > VERSION => bail!(
                "version: the file has format version {newer}, and this kgroup reads version \
                 {VERSION}; upgrade kgroup"
            ),
            _ => bail!("version: expected {VERSION}, found {version}"),
        }
        let record: Record = serde_json::from_str(text).map_err(damaged)?;
        let case = Self::try_from(record).map_err(Error::new)?;
        case.validate()?;
        Ok(case)
    }

    /// The text of its regression file.
    pub(crate) fn text(&self) -> String {
        layout::render(&serde_json::json!(self))
    }

    /// Writes the regression file into `folder`, under a name that only its content decides.
    pub(crate) fn save(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(self.file_name());
        output::write_atomically(&path, self.text())?;
        Ok(path)
    }

    /// The seed is left out of the digest, so one execution found twice is one file.
    fn file_name(&self) -> String {
        let switches: Vec<_> = self.algorithm.as_printed.iter().collect();
        let rules = match switches[..] {
            [] => self.algorithm.name.as_str(),
            [only] => only.name(),
            _ => "as-printed",
        };
        let claim = self.claim.as_deref().unwrap_or("run");
        let digest = output::digest(Self { seed: None, ..self.clone() }.text());
        format!("{rules}-{claim}-n{}-{}.json", self.network.n(), &digest[..8])
    }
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

fn damaged(error: serde_json::Error) -> Error {
    Error::new(match error.classify() {
        serde_json::error::Category::Eof => format!("the file is cut short: {error}"),
        serde_json::error::Category::Syntax => format!("the file is not valid JSON: {error}"),
        _ => error.to_string(),
    })
}
