//! Init, Merge and E: a table of the rules, and a function for each on either storage.

use kgroup_rules::{
    Program, Reads, Rule,
    algebra::{Op, Scope, Sort},
};

use crate::formula::{Target, Writer, variable};

/// What each rule reads and writes, and the two parameters of the storage.
pub fn table(program: &Program) -> String {
    let row = |rule: &Rule| {
        let (Reads { own, near }, scope) = (rule.reads(None), rule.scope);
        let writes = rule.writes.map_or("None".into(), |x| format!("Some({})", variable(x)));
        let depends = Reads::of(rule.formula, None).own;
        format!(
            "Rule {{ writes: {writes}, scope: Scope::{scope:?}, own: {own}, near: {near}, \
             formula_reads: {depends} }},\n"
        )
    };
    let (init, merge) = (program.init.len(), program.init.len() + program.merge.len());
    let all = merge + program.error.len();
    assert!(all < 63, "a mask of rules has 64 bits");
    let constant = |term| Writer::new(Target::Tree).block(|writer| writer.value(term));
    format!(
        "/// The numbers of the actions of Init.\npub const INIT: Range<usize> = 0..{init};\n\
         /// The numbers of the actions of Merge.\npub const MERGE: Range<usize> = {init}..{merge};\n\
         pub const ERROR: Range<usize> = {merge}..{all};\n\
         pub(in crate::grouping) const RULES: [Rule; {all} + 1] = [\n{}Rule::COPY];\n\
         #[inline] pub fn max_distance(p: Parameters) -> Value {}\n\
         #[inline] pub fn blanks_entries(p: Parameters) -> bool {}\n\
         #[inline] pub fn writes_distances(p: Parameters) -> bool {}\n",
        program.rules().map(row).collect::<String>(),
        constant(program.max_distance),
        constant(program.blanks_entries),
        constant(program.writes_distances),
    )
}

/// For each rule, a function that gives all the entries at which it fires.
pub fn dense(program: &Program) -> String {
    let (mut writer, mut code) = (Writer::new(Target::Dense), String::new());
    for (index, rule) in program.rules().enumerate() {
        let (formula, scope) = (rule.formula, format!("Scope::{:?}", rule.scope));
        let finish = |writer: &mut Writer| match (rule.writes.map(variable), rule.scope) {
            (Some(x), Scope::Once) => format!("Row::scalar(v, {x}, {})", writer.value(formula)),
            (None, Scope::Once) => format!("Row::once({})", writer.value(formula)),
            (Some(x), _) => format!("Row::array(v, {x}, {scope}, {})", writer.lanes(formula)),
            (None, _) => format!("Row::test(v, {scope}, {})", writer.lanes(formula)),
        };
        let body = writer.across(Op::Entry.into(), finish);
        code += &format!("fn rule_{index}(v: Around<Dense>, p: Parameters) -> Row {body}\n");
    }
    code + &shared(&mut writer, "v: Around<Dense>, p: Parameters")
        + &list(program, "EVALUATORS", "fn(Around<Dense>, Parameters) -> Row", |index| {
            format!("rule_{index}")
        })
}

/// For each rule, a function that gives its value at one entry.
pub fn sparse(program: &Program) -> String {
    const PARAMETERS: &str = "v: Around<Sparse>, p: Parameters, seen: &mut Seen";
    let (mut writer, mut code) = (Writer::new(Target::Sparse), String::new());
    for (index, rule) in program.rules().enumerate() {
        let body = writer.block(|writer| {
            writer.bind(Op::Entry.into(), "u");
            format!("Value::from({})", writer.value(rule.formula))
        });
        code += &format!(
            "#[inline] fn rule_{index}({PARAMETERS}, u: Id, u_row: usize) -> Value {body}\n"
        );
    }
    for (at, (element, test, key)) in writer.gathered.clone().into_iter().enumerate() {
        let rows = writer.scan(element, &test.operands(Op::And));
        let body = writer.block(|writer| {
            writer.bind(element, "z");
            let test = writer.value(test);
            format!("if {test} {{ keys.insert({}); }}", writer.block(|writer| writer.value(key)))
        });
        code += &format!(
            "fn gather_{at}({PARAMETERS}) -> List {{\n\
             let mut keys = List::default();\nfor (z, z_row) in {rows} {body}\nkeys.tidy();\nkeys\n}}\n"
        );
    }
    let gathered = writer.gathered.len();
    code += &shared(&mut writer, PARAMETERS);
    assert_eq!(gathered, writer.gathered.len(), "folds over the domain are nested too deeply");
    let evaluator =
        |index| format!("|v, p, memo, task| sweep(v, p, memo, task, {index}, rule_{index})");
    code + &format!("pub const SHARED: usize = {};\n", writer.shared.len())
        + &format!("pub const GATHERED: usize = {gathered};\n")
        + &list(program, "EVALUATORS", "Evaluator", evaluator)
        + &list(program, "FORMULAS", "Formula", |index| format!("rule_{index}"))
}

fn shared(writer: &mut Writer, parameters: &str) -> String {
    let (mut code, mut at) = (String::new(), 0);
    while let Some(&term) = writer.shared.get(at) {
        let (Op::Fold(fold), sort) = (term.op, term.sort()) else { unreachable!() };
        let result = if sort == Sort::Bool { "bool" } else { "Value" };
        let body = writer.block(|writer| writer.unshared(fold, term));
        code += &format!("#[inline] fn shared_{at}({parameters}) -> {result} {body}\n");
        at += 1;
    }
    code
}

fn list(program: &Program, name: &str, kind: &str, item: impl Fn(usize) -> String) -> String {
    let items: Vec<_> = (0..program.rules().count()).map(item).collect();
    format!("pub(super) static {name}: [{kind}; {}] = [{}];\n", items.len(), items.join(", "))
}
