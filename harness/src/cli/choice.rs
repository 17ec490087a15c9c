//! `--algorithm`, `--param`, and the parameters that have an option of their own.

use std::{collections::BTreeSet, path::Path};

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, parser::ValueSource};
use kgroup_core::UnknownName;
use serde_json::Value as Json;

use super::ranges;
use crate::protocol::{Param, Usual};
use crate::{Protocol, Registry, Request, Result, Spec, bail, links::LinkOptions, output};

const HEADING: &str = "The algorithm";
/// The commands that take `--links`.
const OVER_LINKS: [&str; 4] = [super::search::NAME, "fuzz", "run", "serve"];

/// The algorithm that the user chose, with the parameters that were given.
#[derive(Clone)]
pub struct Chosen<'a> {
    pub registry: &'a Registry,
    pub protocol: &'a Protocol,
    pub given: Spec,
    /// Whether `--algorithm` was given.
    pub is_named: bool,
    /// The name or the path that it was chosen by.
    pub word: String,
    /// Every combination of values, where a command takes lists of them. `given` is the first.
    pub each: Vec<Spec>,
}

fn offered<'a>(registry: &'a Registry, command: &str) -> Vec<&'a Protocol> {
    let takes = |it: &&Protocol| it.hooks.commands.is_none_or(|all| all.contains(&command));
    registry.protocols.iter().filter(takes).collect()
}

/// The parameters with an option of their own, each once.
fn flagged<'a>(protocols: &[&'a Protocol]) -> Vec<(&'a Param, &'static str, &'static str)> {
    let mut all: Vec<(&Param, _, _)> = Vec::new();
    for param in protocols.iter().flat_map(|protocol| &protocol.params) {
        let is_new = all.iter().all(|known| known.0.name != param.name);
        all.extend(param.flag.filter(|_| is_new).map(|(long, value)| (param, long, value)));
    }
    all
}

/// Adds the options to the command of this `name`.
pub(super) fn offer(registry: &Registry, name: &str, command: Command) -> Command {
    let protocols = offered(registry, name);
    let option = |long, value| Arg::new(long).long(long).value_name(value).help_heading(HEADING);
    let repeated = |long, value| option(long, value).action(ArgAction::Append);
    let names = output::joined(protocols.iter().map(|protocol| protocol.name), ", ");
    let algorithm = match registry.language {
        Some(_) => option("algorithm", "NAME|FILE.rules").help(format!(
            "A .rules file, one that the subcommand `algorithms` lists, or: {names}"
        )),
        None => option("algorithm", "NAME").help(names).hide(protocols.len() < 2),
    };
    let describe = |Param { name, help, usual, .. }: &Param| match usual {
        Usual::Value(value) => format!("{name}: {help} [default: {value}]"),
        _ => format!("{name}: {help}"),
    };
    let params = protocols.iter().flat_map(|protocol| &protocol.params);
    let plain = params.filter(|param| param.flag.is_none() && param.is_settable()).map(describe);
    let of_files = registry.language.iter().map(|_| "A parameter of the .rules file".into());
    let help = output::joined(of_files.chain(plain), "\n");
    let links = LinkOptions::augment_args(Command::new(""));
    let links = links.get_arguments().filter(|_| OVER_LINKS.contains(&name));
    command
        .args(links.map(|option| option.clone().help_heading(HEADING)))
        .arg(algorithm.default_value(protocols.first().map(|protocol| protocol.name)))
        .arg(repeated("param", "NAME=VALUE").hide(help.is_empty()).help(help))
        .args(flagged(&protocols).iter().map(|&(own, long, it)| repeated(long, it).help(own.help)))
}

fn texts<'a>(matches: &'a ArgMatches, option: &str) -> Vec<&'a str> {
    matches.get_many::<String>(option).into_iter().flatten().map(String::as_str).collect()
}

/// Each combination of the values that `--param` and the options of `flags` give.
fn specs(
    protocol: &Protocol,
    flags: &[(&Param, &'static str, &str)],
    command: &str,
    matches: &ArgMatches,
) -> Result<Vec<Spec>> {
    let settable = protocol.params.iter().filter(|param| param.is_settable());
    let (name, known) = (protocol.name, Vec::from_iter(settable.map(|param| param.name)));
    let (mut pairs, mut given, mut lists) = (Vec::new(), Spec::new(name), Vec::new());
    for text in texts(matches, "param") {
        match text.split_once('=') {
            None => bail!("--param takes NAME=VALUE, and {text:?} has no ="),
            _ if known.is_empty() => bail!("--param does not apply: {name} has no parameters"),
            Some(pair) if known.contains(&pair.0) => pairs.push(pair),
            Some((key, _)) => Err(UnknownName::new("parameter", key, known.clone()))?,
        }
    }
    for (param, long, _) in flags {
        if matches.contains_id(long) && !known.contains(&param.name) {
            bail!("--{long} does not apply to --algorithm {name}");
        }
        pairs.extend(texts(matches, long).into_iter().map(|text| (param.name, text)));
        // Reports have a key for each such option.
        given = given.with(param.name, Json::Null);
    }
    for param in &protocol.params {
        if Request::new(&Spec::new(name)).has_key(param.name) {
            bail!("{name}: {} names an option, so it cannot name a parameter", param.name);
        }
        let texts = Vec::from_iter(pairs.iter().filter(|p| p.0 == param.name).map(|p| p.1));
        let value = match &param.usual {
            Usual::Value(value) | Usual::Constant(value) if texts.is_empty() => value.clone(),
            _ if texts.is_empty() => Json::Null,
            _ if ranges::apply(command, param, &texts) => {
                lists.push((param.name, ranges::values(param, &texts)?));
                Json::Null
            }
            _ => param.parse(&texts)?,
        };
        given = given.with(param.name, value);
    }
    ranges::combinations(given, &lists)
}

impl<'a> Chosen<'a> {
    /// What the options of [`offer`] say.
    pub(super) fn read(registry: &'a Registry, command: &str, args: &ArgMatches) -> Result<Self> {
        let (protocols, word) = (offered(registry, command), texts(args, "algorithm").concat());
        // A compiled algorithm gives way to its file when a parameter goes by the file's name.
        let keys =
            Vec::from_iter(texts(args, "param").into_iter().flat_map(|it| it.split('=').next()));
        let mut protocol = match protocols.iter().find(|protocol| protocol.name == word) {
            Some(&own) if own.hooks.params_in_file.iter().all(|it| !keys.contains(&it.1)) => own,
            _ if registry.names_file(&word) => registry.file(&word)?,
            _ if registry.language.is_some() && Path::new(&format!("{word}.rules")).is_file() => {
                bail!("unknown algorithm {word:?}; for the file, write --algorithm {word}.rules")
            }
            _ => {
                let library = registry.library().iter().map(|(name, _)| *name);
                let known = protocols.iter().map(|protocol| protocol.name).chain(library);
                Err(UnknownName::new("algorithm", &word, BTreeSet::from_iter(known)))?
            }
        };
        if OVER_LINKS.contains(&command) {
            let links = LinkOptions::from_arg_matches(args)?.given()?;
            protocol = registry.linked(protocol, links.unwrap_or_default())?;
        }
        let each = specs(protocol, &flagged(&protocols), command, args)?;
        if let Some(check) = protocol.hooks.check_params {
            each.iter().try_for_each(|spec| check(command, spec))?;
        }
        let is_named = args.value_source("algorithm") == Some(ValueSource::CommandLine);
        Ok(Self { registry, protocol, given: each[0].clone(), is_named, word, each })
    }

    /// The same algorithm as a `.rules` file, for work that needs its text.
    pub fn as_file(&self) -> Result<Self> {
        let Self { registry, protocol: own, given, .. } = self;
        let protocol = match given.rules_text() {
            Some(_) => return Ok(self.clone()),
            None if registry.library_text(own.name).is_ok() => registry.file(own.name)?,
            None => bail!("{} is written in Rust, and this needs a .rules file", own.name),
        };
        let mut spec = Spec::new(protocol.name);
        for param in &protocol.params {
            let named = own.hooks.params_in_file.iter().find(|names| names.1 == param.name);
            let value = match &param.usual {
                Usual::Constant(value) => Some(value),
                _ => given.value(named.map_or(param.name, |names| names.0)),
            };
            spec.params.insert(param.name.into(), value.cloned().unwrap_or_default());
        }
        Ok(Self { protocol, each: vec![spec.clone()], given: spec, ..self.clone() })
    }

    /// For a command that runs one instance on `network`.
    pub fn on(&self, network: &kgroup_core::Network) -> Spec {
        self.protocol.first_variant(&self.given, network)
    }
}
