//! A command line for some algorithms.

use std::{ffi::OsString, path::PathBuf, process::ExitCode};

use clap::{Arg, ArgAction, ArgMatches, Args, Command};

use super::{Chosen, Repair, StudyArgs, choice, options::Budget};
use super::{claims, fuzz, info, replay, run, search, serve, table, worst};
use crate::{Exit, Limits, Protocol, Registry, Result, guarded, output};

const EXIT_CODES: &str = "Exit codes: 0 all that was planned held; 1 a claim was violated; \
    2 bad usage or input; 3 the work was cut short or left a claim undecided.";
/// No limit applies to these. Ctrl-C is the usual end of a server.
const UNLIMITED: [&str; 2] = ["serve", "completions"];

type Run = dyn Fn(&ArgMatches, &Program) -> Result<Exit>;

struct Subcommand {
    name: &'static str,
    about: &'static str,
    options: fn(Command) -> Command,
    /// Whether it takes `--algorithm` and the parameters.
    chooses: bool,
    run: Box<Run>,
}

fn plain<A: Args + 'static>(
    name: &'static str,
    run: impl Fn(A, &Program) -> Result<Exit> + 'static,
) -> Subcommand {
    let run: Box<Run> = Box::new(move |given, program| run(A::from_arg_matches(given)?, program));
    Subcommand { name, about: "", options: A::augment_args, chooses: false, run }
}

fn choosing<A: Args + 'static>(
    name: &'static str,
    run: fn(A, &Chosen) -> Result<Exit>,
) -> Subcommand {
    let run: Box<Run> = Box::new(move |given, program| {
        run(A::from_arg_matches(given)?, &Chosen::read(&program.registry, name, given)?)
    });
    Subcommand { name, about: "", options: A::augment_args, chooses: true, run }
}

impl Subcommand {
    fn about(self, about: &'static str) -> Self {
        Self { about, ..self }
    }

    fn definition(&self, program: &Program) -> Command {
        let mut command =
            (self.options)(Command::new(self.name)).about(self.about).long_about(None);
        if self.chooses {
            command = choice::offer(&program.registry, self.name, command);
        } else if self.name == "replay" && program.repair.is_none() {
            let hide = |command: Command, id| command.mut_arg(id, |arg| arg.hide(true));
            command =
                ["repaired", "algorithm", "seed", "max_rounds"].into_iter().fold(command, hide);
        }
        let has_budget = command.get_arguments().any(|arg| arg.get_id() == "time_limit");
        match has_budget || UNLIMITED.contains(&self.name) {
            true => command,
            false => command.args(Budget::augment_args(Command::new("")).get_arguments()),
        }
    }
}

#[derive(Args)]
struct Completions {
    shell: clap_complete::Shell,
}

fn completions(Completions { shell }: Completions, program: &Program) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program.definition(), program.name, &mut script);
    output::print(String::from_utf8_lossy(&script)).map(|()| Exit::Held)
}

/// A command line with every command of the harness, for one algorithm or for several.
///
/// [`Protocol::main`] is the short way to one for a single algorithm.
pub struct Program {
    name: &'static str,
    about: &'static str,
    version: Option<&'static str>,
    pub(crate) registry: Registry,
    /// Its own, and then the common ones that have other names.
    commands: [Vec<Subcommand>; 2],
    repair: Option<Repair>,
}

impl Program {
    /// `name` is the command that users type, and `about` the first words of `--help`.
    pub fn new(name: &'static str, about: &'static str) -> Self {
        let common = vec![
            choosing("table", table::run)
                .about("Search each size and value of a range, and tabulate the costs"),
            choosing("run", run::run)
                .about("Run once on a network of any size, to the goal of a claim"),
            choosing("study", StudyArgs::run)
                .about("Repeat runs over families and sizes, for their means"),
            choosing("fuzz", fuzz::run)
                .about("Run random cases on larger graphs, and shrink any failure"),
            choosing("worst", worst::run).about("Search for a long execution on one network"),
            plain("replay", |args, own| replay::run(args, &own.registry, own.repair))
                .about("Tell a regression file step by step, and work out its verdict afresh"),
            choosing("serve", serve::run)
                .about("Choose the steps of a small instance yourself, in a page on 127.0.0.1"),
            choosing("claims", claims::run).about("List every claim, and how it is checked"),
            plain("merge", |args, own| search::merge(args, &own.registry))
                .about("Join the --json reports of shards"),
            plain("info", |args, _| info::run(args)).about("Describe a graph file"),
            plain("completions", completions).about("Print a completion script for a shell"),
        ];
        let registry = Registry { command: name.into(), ..Registry::default() };
        Self { name, about, version: None, registry, commands: [Vec::new(), common], repair: None }
    }

    /// What `--version` prints.
    #[must_use]
    pub fn version(self, version: &'static str) -> Self {
        Self { version: Some(version), ..self }
    }

    /// Adds an algorithm, which `--algorithm` chooses. The first is the default.
    #[must_use]
    pub fn register(mut self, protocol: Protocol) -> Self {
        self.registry.protocols.push(protocol);
        self
    }

    /// Adds a subcommand, whose options are those of a type that derives `clap::Args`.
    #[doc(hidden)]
    pub fn command<A: Args + 'static>(
        self,
        name: &'static str,
        about: &'static str,
        run: fn(A, &Registry) -> Result<Exit>,
    ) -> Self {
        self.with(plain(name, move |args, own| run(args, &own.registry)).about(about))
    }

    /// Adds a subcommand that also takes `--algorithm` and the parameters.
    #[doc(hidden)]
    pub fn choosing_command<A: Args + 'static>(
        self,
        name: &'static str,
        about: &'static str,
        run: fn(A, &Chosen) -> Result<Exit>,
    ) -> Self {
        self.with(choosing(name, run).about(about))
    }

    fn with(mut self, command: Subcommand) -> Self {
        let [own, common] = &mut self.commands;
        common.retain(|other| other.name != command.name);
        own.push(command);
        self
    }

    /// What `replay --repaired` does. Without it there is no such option.
    #[doc(hidden)]
    pub fn repairs(self, repair: Repair) -> Self {
        Self { repair: Some(repair), ..self }
    }

    /// Runs the command that the process's arguments name.
    pub fn main(self) -> ExitCode {
        let matches = self.definition().get_matches();
        let (name, own) = matches.subcommand().unwrap_or(("", &matches));
        if !UNLIMITED.contains(&name) {
            let json = matches!(own.try_get_one("json"), Ok(Some(true)));
            let memory = own.try_get_one("memory_limit").ok().flatten().copied();
            Limits::new(own.get_one("time_limit").copied(), memory).enforce(json);
        }
        let exit =
            self.dispatch(&matches).inspect_err(|why| output::notice(format!("error: {why}")));
        ExitCode::from(exit.map_or(2, |exit| exit as u8))
    }

    /// Runs the command that `arguments` name. An error is what `main` exits with code 2 for.
    pub fn run(&self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Exit> {
        self.dispatch(&self.parse(arguments.into_iter().map(Into::into).collect())?)
    }

    pub(super) fn parse(&self, arguments: Vec<OsString>) -> Result<ArgMatches> {
        Ok(self.definition().no_binary_name(true).try_get_matches_from(arguments)?)
    }

    fn definition(&self) -> Command {
        // The long form of clap's help gives each value of each option a line.
        let help = Arg::new("help").short('h').long("help").action(ArgAction::HelpShort);
        let search = search::define(&self.registry, Command::new(self.name));
        choice::offer(&self.registry, search::NAME, search)
            .next_help_heading(None)
            .about(self.about)
            .long_about(None)
            .version(self.version)
            .after_help(EXIT_CODES)
            .args_conflicts_with_subcommands(true)
            .disable_help_flag(true)
            .arg(help.global(true).help("Print help"))
            .subcommands(self.commands.iter().flatten().map(|command| command.definition(self)))
    }

    fn dispatch(&self, matches: &ArgMatches) -> Result<Exit> {
        let (name, own) = matches.subcommand().unwrap_or(("", matches));
        match self.commands.iter().flatten().find(|command| command.name == name) {
            Some(command) => guarded(|| (command.run)(own, self)),
            None => Ok(search::search(&self.registry, own, true)?.exit()),
        }
    }
}

impl From<Protocol> for Program {
    fn from(protocol: Protocol) -> Self {
        let about = "Check a self-stabilizing algorithm. Without a subcommand, this searches small \
            graphs for violations of its claims.";
        Self::new(protocol.name, about).register(protocol)
    }
}

impl Protocol {
    /// The whole command line for this algorithm: return it from `main`.
    pub fn main(self) -> ExitCode {
        let mut program = Program::from(self);
        // The commands that reports suggest then work as they stand, installed or not.
        if let Some(called) = std::env::args_os().next() {
            program.registry.command = output::shell_word(&PathBuf::from(called));
        }
        program.main()
    }
}
