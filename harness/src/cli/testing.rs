//! A search and a folder of regression files, inside a user's own `cargo test`.

use std::{ffi::OsString, fs, io, path::Path};

use kgroup_core::{Daemon, Fairness};

use super::{Program, search};
use crate::{Case, Error, Exit, Protocol, Registry, Request, Result, Spec, bail, shrink::rerun};

impl Protocol {
    /// Does the search that these command-line `options` describe, and replays every regression file
    /// in `folder`. A new counterexample is saved there.
    ///
    /// A file whose parameters and daemon the search covers records a mended bug, so its start and
    /// schedule must no longer break its claim. Any other file records a failure that is meant, as
    /// with a parameter that plants a bug, and must still reproduce.
    ///
    /// # Panics
    /// Unless the search holds and every file does what it should. The message says why.
    #[track_caller]
    pub fn assert_holds(self, options: &str, folder: impl AsRef<Path>) {
        if let Err(why) = self.check(options, folder) {
            panic!("{why}");
        }
    }

    /// As [`Self::assert_holds`], but it returns the search's JSON report, or the message.
    pub fn check(self, options: &str, folder: impl AsRef<Path>) -> Result<serde_json::Value> {
        let (mut program, folder) = (Program::from(self), folder.as_ref());
        program.registry.command = "cargo run --".into();
        let Some(words) = shlex::split(options) else { bail!("{options:?} has an open quote") };
        let words = words.into_iter().map(OsString::from).chain(["--out".into(), folder.into()]);
        let matches = program.parse(words.collect())?;
        if let Some(command) = matches.subcommand_name() {
            bail!("this does a search, and cannot run `{command}`; use Program::run for that");
        } else if matches.contains_id("shard") {
            bail!("one shard settles nothing; leave out --shard");
        }
        let report = search::search(&program.registry, &matches, false)?;
        if report.exit() != Exit::Held {
            bail!("{}", report.summary());
        }
        let mut files: Vec<_> = match fs::read_dir(folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            entries => entries?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?,
        };
        files.retain(|path| path.extension() == Some("json".as_ref()));
        files.sort();
        let faults =
            files.iter().filter_map(|it| replay(&program.registry, &report.request, it).err());
        let faults = crate::output::joined(faults, "\n");
        if faults.is_empty() { Ok(report.to_json()) } else { Err(Error::new(faults)) }
    }
}

fn replay(registry: &Registry, request: &Request, path: &Path) -> Result<()> {
    // A claim whose bound was corrected is mended too.
    let case = Case { round_limit: None, ..registry.load(path)? };
    let (protocol, name) = (registry.of(&case)?, path.display());
    if case.claim.is_none() {
        return Ok(());
    } else if !covers(protocol, request, &case) {
        let judged = protocol.judge(&case).map_err(|why| Error::new(format!("{name}: {why}")))?;
        return match judged.violation {
            Some(_) => Ok(()),
            None => bail!("{name} no longer breaks {}; if that is right, delete it", case.claim()),
        };
    }
    // Mended rules may not allow the old steps, so those are followed as far as they can be.
    let found = rerun(protocol, case, &mut 0, &|| false);
    match found.as_ref().and_then(|case| Some((case, protocol.judge(case).ok()?.violation?))) {
        Some((case, how)) => bail!("{name} still breaks {}: {how}", case.claim()),
        None => Ok(()),
    }
}

/// Whether the search would count `case` as a failure, had it gone as far as its network.
fn covers(protocol: &Protocol, request: &Request, case: &Case) -> bool {
    let daemon = request.daemon.or(protocol.daemon).unwrap_or(Daemon::Distributed);
    let has_values = |variant: &Spec| {
        case.algorithm.params.iter().all(|(name, value)| variant.params.get(name) == Some(value))
    };
    [case.daemon, Daemon::Distributed].contains(&daemon)
        && (case.fairness == Fairness::Weak || request.fairness == Fairness::None)
        && protocol.variants(&request.spec(), &case.network).iter().any(has_values)
}
