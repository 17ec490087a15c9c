//! The algorithms of one program.

use std::{collections::BTreeMap, fs::File, io::Read, path::Path, sync::Mutex};

use kgroup_core::UnknownName;

use crate::{Case, Error, Identity, Protocol, Request, Result, Spec, Wording, bail};
use crate::{links::Links, output::plain, stored};

const MAX_MEBIBYTES: u64 = 64;

#[derive(Default)]
pub struct Registry {
    /// The command that users type, as a shell would take it.
    pub command: String,
    /// The first is the default.
    pub protocols: Vec<Protocol>,
    pub language: Option<Language>,
    /// The protocols over links that have been asked for, by the address and name of their own.
    pub linked: Mutex<BTreeMap<(usize, &'static str, Links), &'static Protocol>>,
}

type Reader = dyn Fn(&str, &[u8]) -> Result<&'static Protocol> + Send + Sync;

/// How a program takes `.rules` files.
pub struct Language {
    /// From the name and the contents of a file.
    pub read: Box<Reader>,
    pub max_bytes: usize,
    /// The names and texts of the files that are built in.
    pub library: &'static [(&'static str, &'static str)],
}

impl Registry {
    /// The protocol that builds the algorithm of this name.
    pub fn find(&self, name: &str) -> Result<&Protocol> {
        let named = self.protocols.iter().find(|protocol| protocol.name == name);
        let found = named.or_else(|| self.protocols.iter().find(|p| p.hooks.is_fallback));
        let known = self.protocols.iter().map(|protocol| protocol.name);
        Ok(found.ok_or_else(|| UnknownName::new("algorithm", name, known))?)
    }

    /// The protocol of the rules that `spec` carries, or else of its name.
    pub fn for_spec(&self, spec: &Spec) -> Result<&Protocol> {
        let Some(text) = spec.rules_text() else {
            return self.linked_as(self.find(&spec.name)?, spec);
        };
        let name = format!("the rules of {}", spec.name);
        self.linked_as((self.language()?.read)(&name, text.as_bytes())?, spec)
    }

    /// The protocol that `case` is an execution of.
    pub fn of(&self, case: &Case) -> Result<&Protocol> {
        self.for_spec(&case.algorithm)
    }

    /// `rules` are those of the report that it is for, if there is one and it names them.
    pub fn wording(&self, of: &Protocol, request: &Request, rules: Option<&Identity>) -> Wording {
        let is_chosen = request.given.is_some() || of.shape.line().is_some();
        let has_one_id_order =
            is_chosen && !request.every_id_order && of.reads_ids() != Some(false);
        let command = self.command.clone();
        Wording { command, has_one_id_order, ..of.planner().wording(request, rules) }
    }

    fn language(&self) -> Result<&Language> {
        let lack = || Error::new("this program reads no .rules files; `explore` does");
        self.language.as_ref().ok_or_else(lack)
    }

    pub(crate) fn library(&self) -> &'static [(&'static str, &'static str)] {
        self.language.as_ref().map_or(&[], |language| language.library)
    }

    pub(crate) fn library_text(&self, name: &str) -> Result<&'static str> {
        let found = self.library().iter().find(|(known, _)| *known == name);
        let known = self.library().iter().map(|(known, _)| *known);
        Ok(found.ok_or_else(|| UnknownName::new("algorithm", name, known))?.1)
    }

    /// Whether `word` is meant as a path, or names a file of the library.
    pub(crate) fn names_file(&self, word: &str) -> bool {
        let is_path = word.contains(['.', '/', '\\']) || Path::new(word).is_file();
        self.language.is_some() && (is_path || self.library_text(word).is_ok())
    }

    /// The file of the library with this name, or else the one at this path.
    pub(crate) fn file(&self, word: &str) -> Result<&'static Protocol> {
        let Language { read, max_bytes, .. } = self.language()?;
        if let Ok(text) = self.library_text(word) {
            return read(&format!("{word}.rules"), text.as_bytes());
        }
        // One byte too many lets the reader say that the file is too large.
        let (mut bytes, limit) = (Vec::new(), *max_bytes as u64 + 1);
        let opened = File::open(word).and_then(|file| file.take(limit).read_to_end(&mut bytes));
        opened.map_err(|why| Error::new(format!("cannot read {}: {why}", plain(word))))?;
        read(word, &bytes)
    }

    /// Reads a regression file and checks all but its schedule, which judging it checks.
    pub fn load(&self, path: &Path) -> Result<Case> {
        let name = path.display();
        if path.extension().is_some_and(|extension| extension == "rules") {
            bail!(
                "{name} holds rules; name a saved counterexample, and give rules with --algorithm"
            );
        }
        let read = || self.parse(&stored::read(path, "regression file", MAX_MEBIBYTES)?);
        read().map_err(|error| Error::new(format!("{name}: {error}")))
    }

    /// As [`Self::load`], from the text of a file.
    pub fn parse(&self, text: &str) -> Result<Case> {
        let case = Case::parse(text)?;
        let protocol = self.of(&case)?;
        let case = protocol.migrated(case);
        protocol.drive(&case, |_| Ok(()))?;
        Ok(case)
    }
}
