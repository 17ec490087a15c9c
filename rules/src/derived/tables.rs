//! The rules as text, laid out like the paper's tables.

use std::fmt::Write;

use super::{
    fingerprint,
    functions::{Names, collect},
    notation::{Printer, call, variable},
};
use crate::{
    Priority, Switches, WRITTEN,
    algebra::{Action, Conjunct, Definition, Field, Line, Run, Scope, Sort, Term},
};

const LEGEND: &str = "\
x' is the paper's copying variable x̄, and l_v is v.group'. ⟦ ⟧ marks a repair; the errata explain each.
⊥ is greater than every number, arithmetic on it gives ⊥, and min ∅ = ⊥.
x ⟵ χ is enabled when x differs from χ, for an array at some u in v.domain, and then assigns χ.
";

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
    let most = page.term(WRITTEN.max_distance, none);
    page.row("", &format!("A distance above {most} is stored as ⊥."));

    page.heading("Init: Tables 3 and 4, with the macros of Section 4.2");
    WRITTEN.init.iter().for_each(|action| page.action(action));
    for (what, term) in [
        ("blanks every entry of an identifier that leaves the domain", WRITTEN.blanks_entries),
        ("also carries out I2, on the new domain", WRITTEN.writes_distances),
    ] {
        let truth = page.term(term, none);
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
            statement.push(format!("v.{} ← {value}", Field::name(x)));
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
