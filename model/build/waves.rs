//! The tables of the loop, as Rust.

use kgroup_rules::{
    Program,
    algebra::Line,
    waves::{CONTROL_STATES, Decision, NEIGHBOURS, Tables, derive, next_control},
};

pub fn tables(program: &Program) -> String {
    let Tables { witnessed, offsets, roots, decisions } = derive(program);
    let lines = &program.lines;
    let line = |line: &Line| {
        let next: Vec<_> = (0..CONTROL_STATES).map(|control| next_control(line, control)).collect();
        let runs = line.runs.map_or("None".into(), |run| format!("Some(Run::{run:?})"));
        format!("Line {{ label: {:?}, runs: {runs}, next: {next:?} }},\n", line.label)
    };
    let node = |&at: &usize| {
        let (question, yes, no) = match decisions[at] {
            Decision::Idle => ("None".into(), lines.len(), 0),
            Decision::Run(line) => ("None".into(), line, 0),
            Decision::Ask(question, yes, no) => (format!("Some(Question::{question:?})"), yes, no),
        };
        format!("N{at}: Decision = Decision {{ question: {question}, yes: {yes}, no: {no} }}")
    };
    let all = Vec::from_iter(0..decisions.len());
    let nodes: String = all.iter().map(|at| format!("const {};\n", node(at))).collect();
    let named =
        |numbers: String| numbers.replace(", ", ", N").replace('[', "[N").replace("N[", "[");
    format!(
        "pub(super) const COUNT: usize = {};\npub(super) static LINES: [Line; COUNT] = [\n{}];\n\
         static WITNESSED: [[u16; {NEIGHBOURS}]; {CONTROL_STATES}] = {witnessed:?};\n\
         static OFFSETS: [u32; {CONTROL_STATES}] = {offsets:?};\n\
         static ROOTS: [[[Decision; 2]; 2]; {}] = {};\n\
         static DECISIONS: [Decision; {}] = {};\n{nodes}",
        lines.len(),
        lines.iter().map(line).collect::<String>(),
        roots.len(),
        named(format!("{roots:?}")),
        decisions.len(),
        named(format!("{all:?}")),
    )
}
