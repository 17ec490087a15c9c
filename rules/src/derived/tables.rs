//! The rules as text, laid out like the paper's tables.

use std::fmt::Write;

use super::{
    fingerprint,
    functions::{Names, collect},
    notation::{Printer, call, variable},
};
use crate::{
    DOMAIN, Kind, Priority, Switches, Variable, WRITTEN,
    algebra::{Action, Conjunct, Definition, Line, Run, Scope, Sort, Term},
};

const LEGEND: &str = include_str!("legend.txt");
const READINGS: &str = include_str!("readings.txt");

/// The rules in the paper's notation and order, with the `printed` repairs undone.
pub fn tables(printed: Switches) -> String {
    let printer = Printer { printed, remarks: Vec::new() };
    let text = format!("Rules {}\n{LEGEND}", fingerprint(printed));
    let mut page = Page { printer, text, functions: Vec::new(), shown: 0 };
    let none = &Names::default();

    page.heading("Loop(A, E, P): Table 1");
    WRITTEN.lines.iter().for_each(|line| page.line(line));
    let labels: Vec<_> = WRITTEN.priority.iter().map(|&at| WRITTEN.lines[at].label).collect();
    let (repaired, paper) = (labels.join(" "), "the order of the labels");
    let (used, remark) = match printed.priority() {
        Priority::Repaired => {
            (&repaired[..], format!("the repair stalled-wave; the paper has {paper}"))
        }
        Priority::Printed => (paper, format!("as printed; the repair stalled-wave has {repaired}")),
    };
    page.printer.remarks.push(format!("⟦ ⟧ is {remark}"));
    page.row("", &format!("A process runs the first enabled line in ⟦{used}⟧."));
    page.definitions();

    page.heading("Ranges: Table 2");
    page.ranges();

    page.heading("Init: Tables 3 and 4, with the macros of Section 4.2");
    WRITTEN.init.iter().for_each(|action| page.action(action));
    for (what, term) in [
        (
            "blanks the entries of an identifier outside the domain, so that none is read",
            WRITTEN.blanks_entries,
        ),
        (
            "also carries out I2, on the new domain, provided that it blanks entries",
            WRITTEN.writes_distances,
        ),
    ] {
        let truth = page.term(term, none).replace("⟦⟦", "⟦").replace("⟧⟧", "⟧");
        page.row("", &format!("I1 {what}: {truth}"));
    }
    page.definitions();

    page.heading("E(v), which holds when one of these clauses is false: Table 5");
    WRITTEN.error.iter().for_each(|conjunct| page.conjunct(conjunct));
    page.definitions();

    page.heading("Merge: Tables 6 and 7, with the macros of Section 4.2");
    WRITTEN.merge.iter().for_each(|action| page.action(action));
    page.definitions();

    page.heading("BFS, in order of priority: our substitute for the tree that the paper imports");
    WRITTEN.tree().for_each(|line| page.line(line));
    page.definitions();

    page.heading("Where the paper has a slip or leaves a choice");
    READINGS.lines().for_each(|reading| page.row("", reading));
    page.text
}

struct Page {
    printer: Printer,
    text: String,
    /// The functions used so far, of which the first `shown` are printed.
    functions: Vec<&'static Definition>,
    shown: usize,
}

impl Page {
    fn heading(&mut self, title: &str) {
        let _ = write!(self.text, "\n{title}\n\n");
    }

    fn term(&mut self, term: Term, names: &Names) -> String {
        collect(term, &mut self.functions);
        self.printer.term(term, names)
    }

    /// One row, each further case on a line of its own, and the remarks on its repairs.
    fn row(&mut self, label: &str, body: &str) {
        let label = if label.is_empty() { String::new() } else { format!("{label:<4} ") };
        let _ = writeln!(self.text, "  {label}{}", body.replace("; ", ";\n          "));
        for remark in self.printer.remarks.drain(..) {
            let _ = writeln!(self.text, "          {remark}");
        }
    }

    fn ranges(&mut self) {
        let most = self.term(WRITTEN.max_distance, &Names::default());
        let is_own = |x: &Variable| !variable(*x).ends_with('\'') && *x != DOMAIN;
        for (kind, is_array, range) in [
            (
                Kind::Distance,
                true,
                &format!("[0, {most}] ∪ {{⊥}}, and a greater value is stored as ⊥")[..],
            ),
            (Kind::Identifier, true, "ID ∪ {⊥}"),
            (Kind::Flag, true, "{false, true}"),
            (Kind::Identifier, false, "ID"),
            (Kind::Height, false, "[0, ⌊k/2⌋]"),
        ] {
            let fits = |x: &Variable| x.kind() == kind && x.is_array() == is_array && is_own(x);
            let name = |x| variable(x) + if is_array { "[u]" } else { "" };
            let names = Vec::from_iter(Variable::all().filter(fits).map(name));
            self.row("", &format!("{} ∈ {range}", names.join(", ")));
        }
        self.row("", "domain ⊆ ID, cl ∈ [0, 4], mode ∈ {A, P}, rst ∈ {false, true}");
        self.row(
            "",
            "O_A is what M1 to M13 write. Each x in it has a copy x' with the same range.",
        );
    }

    fn line(&mut self, line: &Line) {
        let (none, mut statement) = (&Names::default(), Vec::new());
        let guard = self.term(line.guard, none);
        statement.extend(line.runs.map(|run| match run {
            Run::Bfs => "execute BFS".to_owned(),
            Run::Copy => "v.x' ← v.x for all x ∈ O_A".into(),
            Run::A | Run::P => format!("execute {run:?}"),
        }));
        for &(x, value) in &line.assignments {
            let value = self.term(value, none);
            statement.push(format!("v.{} ← {value}", x.name()));
        }
        self.row(line.label, &format!("{guard}  ⟶  {}", statement.join(", ")));
    }

    fn action(&mut self, action: &Action) {
        let formula = self.term(action.formula, &Names::of_rule());
        let written = match action.scope() {
            Scope::Once => format!(" ⟵ {formula}"),
            Scope::Domain => format!("[u] ⟵ {formula}"),
            Scope::Everyone => format!(" ⟵ {{u | {formula}}}"),
        };
        self.row(action.label, &format!("v.{}{written}", variable(action.writes)));
    }

    fn conjunct(&mut self, conjunct: &Conjunct) {
        let quantifier = match conjunct.among {
            Some(ids) => format!("∀u ∈ {}: ", self.term(ids, &Names::of_rule())),
            None if conjunct.scope == Scope::Everyone => "∀u: ".into(),
            None => String::new(),
        };
        let shared = conjunct.clauses.len() > 1;
        if shared {
            self.row("", quantifier.trim_end());
        }
        for &(clause, holds) in &conjunct.clauses {
            let holds = self.term(holds, &Names::of_rule());
            match shared {
                true => self.row(&format!("  {clause:<20}"), &holds),
                false => self.row(&format!("{clause:<22}"), &format!("{quantifier}{holds}")),
            }
        }
    }

    fn definitions(&mut self) {
        self.text.push('\n');
        for definition in self.functions.clone().split_off(self.shown) {
            let head = call(definition, definition.parameters.iter().map(|p| p.0.to_owned()));
            let sign = if definition.body.sort() == Sort::Bool { "≡" } else { "=" };
            let body = self.term(definition.body, &Names::of_function(definition));
            self.row("", &format!("{head} {sign} {body}"));
        }
        self.shown = self.functions.len();
    }
}
