//! The small mistakes that can be made in the text of the rules. Many that are offered here have
//! no meaning, and the catalogue leaves those to the type checker.

use std::ops::Range;

use kgroup_language::typed::{
    Clause, Connective, Expr, Fold, Op, Place, Relation, Rule, Sort, Type,
};
use kgroup_rules::FILE;

/// The kinds of mistake, as they appear in the names of mutants.
pub const KINDS: [&str; 7] =
    ["drop", "constant", "comparison", "extreme", "variable", "set", "priority"];

/// Variables that are easily taken for each other. Their copies are too.
const SIBLINGS: [[&str; 2]; 11] = [
    ["border", "far"],
    ["stamp1", "stamp2"],
    ["target", "groups"],
    ["mergeD", "stampD"],
    ["dist", "groupD"],
    ["dist", "groupD'"],
    ["merging", "prior"],
    ["stampON", "prior"],
    ["initGroup", "group'"],
    ["level", "depth"],
    ["par", "parent"],
];

/// One mistake: `text` in the place of `range`.
#[derive(PartialEq)]
pub struct Edit {
    pub kind: &'static str,
    /// A position in the rule or macro that it changes.
    pub at: usize,
    pub range: Range<usize>,
    pub text: String,
}

/// Every mistake in the repaired rules, in the order of the file.
pub fn edits() -> Vec<Edit> {
    let mut edits = FILE.expressions().flat_map(of_expression).collect::<Vec<_>>();
    edits.extend(FILE.layers.iter().flat_map(|layer| &layer.rules).flat_map(of_rule));
    edits.extend(reorderings());
    for expr in FILE.expressions() {
        // What the paper printed is not run.
        if let Op::If { condition, then, .. } = FILE[expr].op
            && is_variant(condition)
        {
            edits.retain(|edit| edit.at < range(then).start || edit.range.end > range(then).end);
        }
    }
    edits.sort_by_key(|edit| (edit.at, edit.range.end, edit.kind, edit.text.clone()));
    edits.dedup();
    edits
}

fn range(expr: Expr) -> Range<usize> {
    FILE[expr].span.range()
}

fn text(expr: Expr) -> &'static str {
    &FILE.text()[range(expr)]
}

fn is_variant(expr: Expr) -> bool {
    matches!((&FILE[expr].op, FILE[expr].ty), (Op::Param(_), Type::One(Sort::Bool)))
}

/// A mistake for each of `texts` that differs from what stands at `range`.
fn put(kind: &'static str, range: Range<usize>, texts: &[impl ToString]) -> Vec<Edit> {
    let edit = |text| Edit { kind, at: range.start, range: range.clone(), text };
    let others = texts.iter().map(ToString::to_string);
    others.filter(|other| *other != FILE.text()[range.clone()]).map(edit).collect()
}

/// Leaves out each of `parts` in turn, by writing a value that has no effect.
fn without(parts: impl IntoIterator<Item = Expr>, neutral: &str) -> Vec<Edit> {
    parts.into_iter().flat_map(|part| put("drop", range(part), &[neutral])).collect()
}

fn of_expression(expr: Expr) -> Vec<Edit> {
    let here = range(expr);
    match FILE[expr].op {
        Op::Logic(_, first, _) | Op::If { condition: first, .. } if is_variant(first) => Vec::new(),
        Op::Logic(Connective::Implies, part, _) | Op::Label(_, part) => without([part], "true"),
        Op::Logic(own, a, b) => {
            let is_single = |&part: &Expr| !matches!(FILE[part].op, Op::Logic(it, ..) if it == own);
            without([a, b].into_iter().filter(is_single), &(own == Connective::And).to_string())
        }
        Op::If { condition, .. } => without([condition], "false"),
        Op::Set(ref items) => without(items.clone(), "⊥"),

        Op::Number(number) => put("constant", here, &[(number - 1).max(0), number + 1]),
        Op::Param(_) if !is_variant(expr) => put("constant", here, &["(k - 1)", "(k + 1)"]),
        Op::Symbol(_) => put("constant", here, &FILE.symbols),
        Op::Truth(truth) => put("constant", here, &[!truth]),
        _ if matches!(FILE[FILE.bare(expr)].op, Op::Not(one) if is_variant(one)) => {
            put("constant", here, &["false"])
        }

        Op::Compare(a, ref links) => comparisons(a, links[0]),

        Op::Fold { items, default: Some(_), .. } => {
            put("extreme", here, &[format!("min({})", text(items))])
        }
        Op::Fold { fold, .. } => {
            let pair =
                if matches!(fold, Fold::All | Fold::Any) { ["all", "any"] } else { ["min", "max"] };
            put("extreme", here.start..here.start + 3, &pair)
        }

        Op::Read(_, x) | Op::Variable(x) if text(expr).ends_with(&FILE.variables[x].name) => {
            put("variable", here.end - FILE.variables[x].name.len()..here.end, &confusable(x))
        }
        // A macro that only names a variable, as l(v) does.
        Op::Macro { ref args, body, .. } if let Op::Read(_, x) = FILE[body].op => {
            let read = |other| format!("{}.{other}", text(args[0]));
            put("variable", here, &Vec::from_iter(confusable(x).into_iter().map(read)))
        }

        Op::Place(_, Place::Neighbours) => put("set", here, &["Chi(v)", "S_v"]),
        Op::Macro { .. } if matches!(FILE[expr].ty, Type::Many(Sort::Process(_))) => {
            put("set", here, &["v.neighbours"])
        }
        Op::Generator { ref clauses, .. } if let [_, Clause::If(test)] = clauses[..] => {
            put("set", range(test), &["true"])
        }
        Op::Union(a, b) => put("set", here, &[text(a), text(b)]),
        _ => Vec::new(),
    }
}

fn comparisons(a: Expr, (relation, b): (Relation, Expr)) -> Vec<Edit> {
    let signs: &[_] = match (relation, FILE[b].ty) {
        (_, Type::Many(_)) => &[],
        (Relation::Equal, Type::One(Sort::Int | Sort::Id)) => &["≤", "≥"],
        (Relation::Unequal, Type::One(Sort::Int | Sort::Id)) => &["<", ">"],
        (Relation::Equal | Relation::Unequal, _) => &["==", "≠"],
        (Relation::Less | Relation::Greater, _) => &["<", ">", "≤"],
        (Relation::AtMost | Relation::AtLeast, _) => &["≤", "≥", "<"],
    };
    let (before, after) = (&FILE.text()[..range(b).start], &FILE.text()[range(a).end..]);
    let start = FILE.text().len() - after.trim_start_matches([' ', '\n', ')']).len();
    put("comparison", start..before.trim_end_matches([' ', '\n', '(']).len(), signs)
}

/// The copy or the original of a variable, and its siblings.
fn confusable(variable: usize) -> Vec<String> {
    let name = &FILE.variables[variable].name;
    let original = name.trim_end_matches('\'');
    let copies = SIBLINGS.map(|pair| pair.map(|x| format!("{x}'")));
    let pairs = SIBLINGS.map(|pair| pair.map(String::from)).into_iter().chain(copies);
    let pairs = pairs.chain([[original.into(), format!("{original}'")]]);
    pairs.filter(|pair| pair.contains(name)).flatten().collect()
}

/// Leaves out the rule, one of its assignments, or the copy.
fn of_rule(rule: &Rule) -> Vec<Edit> {
    const COPY: &str = "run Copy, ";
    let (mut edits, whole) = (without(rule.guard, "false"), rule.span.range());
    for &(x, value) in &rule.assignments {
        let (name, key) = (&FILE.variables[x].name, FILE.variables[x].keys.map_or("", |_| "[u]"));
        edits.extend(without([value], &format!("v.{name}{key}")));
    }
    if let Some(at) = FILE.text()[whole.clone()].find(COPY).map(|at| whole.start + at) {
        edits.extend(put("drop", at..at + COPY.len(), &[""]));
    }
    edits
}

/// Exchanges two successive lines of the loop in its `priority`, or of the tree in the file.
fn reorderings() -> Vec<Edit> {
    let (all, waves, mut edits) = (FILE.text(), &FILE.layers[0], Vec::new());
    let mut add = |rule: &Rule, range, text| {
        edits.push(Edit { kind: "priority", at: rule.span.range().start, range, text });
    };
    for pair in waves.priority.iter().flat_map(|priority| priority.order.windows(2)) {
        let (a, b) = (&waves.rules[pair[0]], &waves.rules[pair[1]]);
        let listed = format!(" {}, {}", a.name, b.name);
        let start = all.find(&listed).expect("the priority is stated on one line");
        add(a, start..start + listed.len(), format!(" {}, {}", b.name, a.name));
    }
    let tree = FILE.layers.iter().filter(|layer| layer.name == "BFS");
    for pair in tree.flat_map(|layer| layer.rules.windows(2)) {
        let [a, b] = [&pair[0], &pair[1]].map(|rule| rule.span.range());
        let [first, second] = [a.start, b.start].map(|at| all[..at].rfind("rule ").unwrap_or(at));
        // A comment parts the election from the depth layer.
        if all[a.end..second].trim().is_empty() {
            add(&pair[0], first..b.end, format!("{}\n{}", &all[second..b.end], &all[first..a.end]));
        }
    }
    edits
}
