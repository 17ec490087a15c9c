//! Init, Merge and E: a table of the rules, and a function for each on either storage.

use kgroup_rules::{
    Program, Reads, Rule,
    algebra::{Op, Scope, Sort, Term},
    variable::DOMAIN,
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
        code += &format!("fn rule_{index}(&v: &Around<Dense>, p: Parameters) -> Row {body}\n");
    }
    code + &shared(&mut writer, "#[inline]", "v: Around<Dense>, p: Parameters")
        + &list(program, "EVALUATORS", "fn(&Around<Dense>, Parameters) -> Row", |index| {
            format!("rule_{index}")
        })
}

/// For each rule, a function that gives its values at one block; and what its folds read.
pub fn sparse(program: &Program) -> (String, String) {
    const PARAMETERS: &str = "v: Around<Sparse>, p: Parameters, seen: &mut Seen";
    let (mut writer, mut code, mut formulas) = (Writer::new(Target::Sparse), String::new(), vec![]);
    for (index, rule) in program.rules().enumerate() {
        if rule.scope == Scope::Once {
            let body =
                writer.block(|writer| format!("Value::from({})", writer.value(rule.formula)));
            code += &format!("fn rule_{index}({PARAMETERS}) -> Value {body}\n");
            formulas.push(format!("Formula::Once(rule_{index})"));
            continue;
        }
        let body = writer.across(Op::Entry.into(), |writer| writer.lanes(rule.formula));
        let (result, formula) = match rule.writes.map(variable) {
            Some(x) => ("Lanes", format!("Formula::Array({x}, rule_{index})")),
            None => ("Mask", format!("Formula::Test(rule_{index})")),
        };
        code +=
            &format!("fn rule_{index}({PARAMETERS}, block: Id, here: Place) -> {result} {body}\n");
        formulas.push(formula);
    }
    let gathered = writer.gathered.clone();
    for (at, &[element, test, key]) in gathered.iter().enumerate() {
        let body = writer.across(element, |writer| {
            let (test, key) = (writer.lanes(test), writer.lanes_lazily(key));
            format!(
                "if (here.domain & {test}).any() {{ keys.insert(here.domain & {test}, {key}); }}"
            )
        });
        code += &format!(
            "#[inline(never)] fn gather_{at}({PARAMETERS}) -> Keys {{\nlet mut keys = Keys::default();\n\
             for (block, here) in v.state().vars.tables.blocks() {body}\nkeys\n}}\n"
        );
    }
    code += &shared(&mut writer, "#[inline(never)]", PARAMETERS);
    assert_eq!(
        gathered.len(),
        writer.gathered.len(),
        "folds over the domain are nested too deeply"
    );
    for (at, [element, test]) in writer.sifted.clone().into_iter().enumerate() {
        let body = writer.across(Op::Entry.into(), |writer| {
            writer.bind(element, "w");
            format!("{}.any()", writer.lanes(test))
        });
        code += &format!(
            "fn sift_{at}(v: Around<Sparse>, p: Parameters, block: Id, here: Place, \
             w: (Id, &crate::grouping::State<Sparse>)) -> bool {body}\n"
        );
    }
    let sifted = reads("SIFTED", writer.sifted.iter().map(|sieve| sieve[1]));
    let gathered = gathered.iter().map(|&[_, test, key]| Term::new(Op::If, [test, key, key]));
    (
        code + &list(program, "FORMULAS", "Formula", |index| formulas[index].clone()),
        reads("SHARED", writer.shared.into_iter()) + &reads("GATHERED", gathered) + &sifted,
    )
}

/// A table of the variables that each of these terms reads at neighbours and at the process.
fn reads(name: &str, folds: impl Iterator<Item = Term>) -> String {
    let masks = folds.map(|term| Reads::of(term, None)).map(|r| [r.near, r.own | DOMAIN.bit()]);
    let masks: Vec<_> = masks.collect();
    format!("pub const {name}: [[u32; 2]; {}] = {masks:?};\n", masks.len())
}

fn shared(writer: &mut Writer, attribute: &str, parameters: &str) -> String {
    let (mut code, mut at) = (String::new(), 0);
    while let Some(&term) = writer.shared.get(at) {
        let (Op::Fold(fold), sort) = (term.op, term.sort()) else { unreachable!() };
        let result = if sort == Sort::Bool { "bool" } else { "Value" };
        let body = writer.block(|writer| writer.unshared(fold, term));
        code += &format!("{attribute} fn shared_{at}({parameters}) -> {result} {body}\n");
        at += 1;
    }
    code
}

fn list(program: &Program, name: &str, kind: &str, item: impl Fn(usize) -> String) -> String {
    let items: Vec<_> = (0..program.rules().count()).map(item).collect();
    format!("pub(super) static {name}: [{kind}; {}] = [{}];\n", items.len(), items.join(", "))
}
