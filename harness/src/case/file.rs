//! Reading and writing regression files.

use serde::Deserialize;
use serde_json::{Value as Json, error::Category};

use super::record::{FORMAT, Record, VERSION};
use crate::{Case, Error, Result, bail, output};

/// What every version of the format has.
#[derive(Default, Deserialize)]
#[serde(default, expecting = "a regression file, which is one JSON object")]
struct Header {
    format: Json,
    version: Json,
}

impl Case {
    /// Reads the text of a file, and checks what can be checked without the algorithm.
    pub fn parse(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            bail!("the file is empty");
        }
        let Header { format, version } = serde_json::from_str(text).map_err(damaged)?;
        if format != FORMAT {
            bail!("this is not a regression file: it lacks \"format\": \"{FORMAT}\"");
        }
        match version.as_u64() {
            Some(1..=VERSION) => {}
            Some(newer) if newer > VERSION => bail!(
                "version: the file has format version {newer}, and this kgroup reads up to \
                 version {VERSION}; upgrade kgroup"
            ),
            _ => bail!("version: expected 1 or {VERSION}, found {version}"),
        }
        let record: Record = serde_json::from_str(text).map_err(damaged)?;
        Self::try_from(record).map_err(Error::new)
    }

    /// The text of its regression file.
    pub fn text(&self) -> String {
        super::layout::render(&serde_json::json!(self))
    }

    /// A name that only the execution decides, so that one found twice is one file.
    pub fn file_name(&self, prefix: &str) -> String {
        let claim = self.claim.as_deref().unwrap_or("run");
        let digest = output::digest(Self { seed: None, fingerprint: None, ..self.clone() }.text());
        let name = format!("{prefix}-{claim}-n{}-{}.json", self.network.bare().n(), &digest[..8]);
        name.replace(|c: char| !c.is_alphanumeric() && !"-_.".contains(c), "-")
    }
}

fn damaged(error: serde_json::Error) -> Error {
    Error::new(match error.classify() {
        Category::Eof => format!("the file is cut short: {error}"),
        Category::Syntax => format!("the file is not valid JSON: {error}"),
        _ => error.to_string(),
    })
}
