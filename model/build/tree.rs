//! The spanning tree: for each layer, a function that gives its first enabled line and the result.

use kgroup_rules::{
    Program,
    algebra::{Field, Line, Term},
};

use crate::formula::{Target, Writer};

pub fn layers(program: &Program) -> String {
    let labels: Vec<_> = program.tree().map(|line| line.label).collect();
    format!(
        "pub const LABELS: [&str; {}] = {labels:?};\n{}{}",
        labels.len(),
        layer("election", &program.election, 0),
        layer("depth", &program.depth, program.election.len())
    )
}

fn layer(name: &str, lines: &[Line], first: usize) -> String {
    let body = Writer::new(Target::Tree).block(|writer| first_enabled(writer, lines, first));
    format!(
        "pub fn {name}<S: AsRef<TreeState>>(v: View<S>) -> Option<(Action, TreeState)> {body}\n"
    )
}

fn first_enabled(writer: &mut Writer, lines: &[Line], action: usize) -> String {
    let [line, rest @ ..] = lines else { return "None".into() };
    let guard = writer.value(line.guard);
    let then = writer.block(|writer| {
        let assignment = |&(x, value): &(Field, Term)| match (x, writer.value(value)) {
            (Field::Status, code) => format!("status: STATUSES[{code} as usize], "),
            (Field::Parent, id) => format!("parent: ({id} != BOTTOM).then_some({id}), "),
            (_, number) => format!("{}: {number}, ", x.name()),
        };
        let fields: String = line.assignments.iter().map(assignment).collect();
        format!("Some(({action}, TreeState {{ {fields}..*v.state().as_ref() }}))")
    });
    let otherwise = writer.block(|writer| first_enabled(writer, rest, action + 1));
    format!("if {guard} {then} else {otherwise}")
}
