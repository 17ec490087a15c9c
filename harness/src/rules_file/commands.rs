//! What a command line gains with the language: files for `--algorithm`, and a library.

use kgroup_language::Notation;

use super::{export, protocol::Host, protocol::setup};
use crate::{Exit, Program, Registry, Result, cli::Chosen, output};

#[derive(clap::Args)]
struct Args {
    /// Print the file of this algorithm, to read or to start your own from
    name: Option<String>,
}

impl Program {
    /// Lets `--algorithm` name a `.rules` file, or one of the `library`'s, which holds names and
    /// texts. `code` is the fingerprint of the code that checks them.
    ///
    /// It is inlined, so that the engines are compiled for such files along with the calling crate.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn rules_files(mut self, library: &'static [(&str, &str)], code: fn() -> String) -> Self {
        self.registry.language = Some(Host { setup, code }.language(library));
        self.with_file_commands()
    }

    fn with_file_commands(self) -> Self {
        let about = "Print an algorithm on one network for PRISM or Storm";
        self.command("algorithms", "List the built-in .rules files, or print one", algorithms)
            .choosing_command("export", about, export::run)
    }
}

fn algorithms(args: Args, registry: &Registry) -> Result<Exit> {
    if let Some(name) = &args.name {
        return output::print(registry.library_text(name)?).map(|()| Exit::Held);
    }
    let (library, command) = (registry.library(), &registry.command);
    let width = library.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    // A file begins with a comment that says what it is.
    let lines = String::from_iter(library.iter().map(|(name, text)| {
        let about = text.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']);
        format!("{name:<width$}  {about}\n")
    }));
    let how = format!("`{command} algorithms NAME` prints one, and `{command} --algorithm NAME`");
    output::print(format!("{lines}\n{how} checks it.\n")).map(|()| Exit::Held)
}

/// Prints the chosen file as a paper would.
pub fn print(chosen: &Chosen, as_latex: bool) -> Result<Exit> {
    let notation = if as_latex { Notation::Latex } else { Notation::Text };
    output::print(super::program(&chosen.as_file()?.given)?.print(notation)).map(|()| Exit::Held)
}
