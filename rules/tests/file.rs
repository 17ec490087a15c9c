//! An edit of `k-grouping.rules` either reaches the compiled rules or is refused.

use kgroup_language::Program as File;
use kgroup_rules::{FILE, PROGRAM, Program, arithmetic, lower, variable::BOTTOM};

/// The expanded rules after this edit, in a form that can be compared.
fn edited(old: &str, new: &str) -> Result<impl PartialEq + use<>, String> {
    assert!(FILE.text().contains(old), "{old}");
    let file = File::parse("edited", FILE.text().replacen(old, new, 1).as_bytes()).unwrap();
    let rules = lower(&file).map_err(|error| error.to_string())?;
    Ok(content(&Program::of(&rules)))
}

fn content(program: &Program) -> impl PartialEq + use<> {
    let lines = program.election.iter().chain(&program.depth).chain(&program.lines);
    let lines = Vec::from_iter(lines.map(|line| (line.guard, line.runs, line.assignments.clone())));
    let formulas = Vec::from_iter(program.rules().map(|rule| rule.formula));
    let storage = [program.max_distance, program.blanks_entries, program.writes_distances];
    (lines, formulas, storage, program.priority.clone())
}

#[test]
fn an_edit_of_any_part_changes_the_rules() {
    let unedited = edited("# ----", "# ").unwrap();
    assert!(PROGRAM.lines.len() == 16 && edited("¬v.rst ∧", "not v.rst and").unwrap() == unedited);
    for (old, new) in [
        ("v.cl == 1 ∧ Up_OK(v)", "v.cl == 1"),
        ("-> run Copy, cl := 4", "-> run Copy"),
        ("L9, L14", "L14, L9"),
        ("2 * k + 1", "2 * k + 2"),
        ("= ¬variant(stale-entry)", "= true"),
        ("Dist(v, u) ≤ k + 1", "Dist(v, u) ≤ k"),
        ("else blanks_entries", "else false"),
        ("sD(v, u) == k + 1", "sD(v, u) == k"),
        ("for u in v.domain if v.stampON'[u]", "for u in v.domain"),
        (" ∧ ¬v.merging[u]", ""),
        ("min(prior_cand)", "max(prior_cand)"),
        ("s.leader < s.id", "s.leader > s.id"),
    ] {
        assert!(edited(old, new).unwrap() != unedited, "{new}");
    }
}

#[test]
fn what_the_compiled_engine_would_ignore_is_refused() {
    for (old, new, help) in [
        ("var cl   : 0 .. 4", "var cl : 0 .. 5", "built in as `0 .. 4`"),
        ("var rst  : bool", "var rst, more : bool", "no such variable"),
        ("none is greatest", "", "declare `none is greatest`"),
        ("if v.parent == w.id", "if v.par == w.id", "built in as"),
        ("{v.id} ∪ v.domain", "{v.id}", "built in as"),
        ("v.domain ≠ Domain(v) ->", "true ->", "built in as"),
        ("dist[u]     := Dist(v, u)", "dist[u] := Dist(v, u) + 1", "the same value"),
        ("rule I3: height", "rule I3: true -> height", "with no guard"),
        ("far'[u]     := v.far[u]", "far'[u] := v.border[u]", "for each output"),
        ("layer Merge\npriority", "layer Merge", "plain `priority`"),
        ("variant(busy-wave) ∨ ", "", "rank the lines"),
        ("-> cl := 2", "-> level := 2", "variables of this layer"),
        ("@height: ", "", "labelled clauses"),
        ("@height:", "@heigth:", "unknown clause"),
        ("== k + 1 for w in g_v(u)", "== n for w in g_v(u)", "only operations"),
        ("v.x[u] == w.x[u] + 1", "v.x[u] == abs(w.x[u])", "only operations"),
        ("Towards(v, u) ≠ ∅", "Towards(v, u) ≠ S_v", "a set with ∅"),
        ("v.height == Height(v)", "all(Kin(v, w) ∧ w ≠ v for w in Sons(v))", "compare identifiers"),
    ] {
        let error = edited(old, new).err().unwrap_or_else(|| panic!("{new} is accepted"));
        assert!(error.contains(help) && error.contains("--> edited:"), "{error}");
    }
}

#[test]
fn division_by_zero_is_as_in_lean() {
    assert_eq!([arithmetic::div(7, 0), arithmetic::modulo(7, 0)], [0, 7]);
    assert_eq!([arithmetic::div(BOTTOM, 0), arithmetic::modulo(BOTTOM, 0)], [BOTTOM; 2]);
}
