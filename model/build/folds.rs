//! Rust code for minima and quantifiers.

use kgroup_rules::{
    Reads,
    algebra::{Fold, Op, Sort, Term},
    variable::{ALL_ARRAYS, BOTTOM},
};

use crate::formula::{Target, Writer, variable};

/// Conditions without which an element leaves the fold as it is.
fn conditions(fold: Fold, body: Term) -> Vec<Term> {
    match (fold, body.op) {
        (Fold::Any, _) => body.operands(Op::And),
        (Fold::All, Op::Implies) => {
            [body.args[0].operands(Op::And), conditions(fold, body.args[1])].concat()
        }
        (Fold::Least, Op::If) if body.args[2].op == Op::Number(BOTTOM) => {
            body.args[0].operands(Op::And)
        }
        _ => Vec::new(),
    }
}

fn conjunction(terms: impl Iterator<Item = Term>) -> Term {
    terms.reduce(|a, b| Term::new(Op::And, [a, b])).unwrap_or(Op::Truth(true).into())
}

fn index_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

/// The process's own arrays that a fold over the domain looks into.
fn looks_into(term: Term) -> u32 {
    Reads::of(term, None).own & ALL_ARRAYS
}

impl Writer {
    pub fn fold(&mut self, fold: Fold, term: Term) -> String {
        if term.args[0].op == Op::Domain && term.free == 0 {
            let at = index_in(&mut self.shared, term);
            if self.target == Target::Dense {
                return format!("shared_{at}(v, p)");
            }
            let cast = if term.sort() == Sort::Bool { " != 0" } else { "" };
            let reads = Reads::of(term, None);
            let arrays = (reads.own | reads.near) & ALL_ARRAYS;
            return format!(
                "seen.shared({at}, {arrays}, |seen| shared_{at}(v, p, seen).into()){cast}"
            );
        }
        self.unshared(fold, term)
    }

    pub fn unshared(&mut self, fold: Fold, term: Term) -> String {
        let [range, element, body] = term.args[..] else { unreachable!("a fold has three parts") };
        if range.op == Op::Neighbours {
            return self.looping(fold, term, |_, name| format!("{name} in v.neighbours()"));
        }
        if self.target == Target::Sparse {
            return self.gathering(fold, term).unwrap_or_else(|| {
                self.looping(fold, term, |writer, name| {
                    let rows = writer.scan(element, &conditions(fold, body));
                    let arrays = looks_into(term);
                    format!("({name}, {name}_row) in {{ seen.arrays |= {arrays}; {rows} }}")
                })
            });
        }
        let known = "v.state().vars.tables.known_lanes()";
        if !self.varies(term) {
            return self.across(element, |writer| {
                let all = writer.lanes(body);
                match fold {
                    Fold::Least => format!("{known}.pick({all}, Lanes::all(BOTTOM)).least()"),
                    Fold::Greatest => format!("{known}.pick({all}, Lanes::all(0)).greatest()"),
                    Fold::All => format!("!({known} & !{all}).any()"),
                    Fold::Any => format!("({known} & {all}).any()"),
                }
            });
        }
        // Few elements pass the conditions that do not depend on the lane, so visit only those.
        let filter = conjunction(conditions(fold, body).into_iter().filter(|&c| !self.varies(c)));
        self.looping(fold, term, |writer, name| {
            let passing = writer.across(element, |writer| writer.lanes(filter));
            format!("{name} in ({known} & {passing}).bits()")
        })
    }

    /// A loop with the header that `range` gives for the name of the element.
    fn looping(
        &mut self,
        fold: Fold,
        term: Term,
        range: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let (element, body, varies) = (term.args[1], term.args[2], self.varies(term));
        self.hoist(body, &[element]);
        let (name, total) = (self.fresh(), self.fresh());
        let header = range(self, &name);
        let value = self.block(|writer| {
            writer.bind(element, &name);
            if varies { writer.lanes(body) } else { writer.value(body) }
        });
        let (prefix, dense) = (if varies { "lanes_" } else { "" }, self.target == Target::Dense);
        let (start, step) = match fold {
            Fold::Least => ("BOTTOM", format!("{total} = {total}.{prefix}min({value});")),
            Fold::Greatest => ("0u32", format!("{total} = {total}.{prefix}max({value});")),
            Fold::All if dense => ("true", format!("{total} = {total} & {value};")),
            Fold::Any if dense => ("false", format!("{total} = {total} | {value};")),
            Fold::All => ("true", format!("{total} = {value}; if !{total} {{ break; }}")),
            Fold::Any => ("false", format!("{total} = {value}; if {total} {{ break; }}")),
        };
        let start = match term.sort() {
            _ if !varies => start.into(),
            Sort::Bool => format!("Mask::all({start})"),
            _ => format!("Lanes::all({start})"),
        };
        format!("{{ let mut {total} = {start};\nfor {header} {{ {step} }}\n{total} }}")
    }

    /// Computes ahead of a loop the parts of its body that do not depend on the `elements`.
    fn hoist(&mut self, term: Term, elements: &[Term]) {
        if !matches!(term.sort(), Sort::Num | Sort::Bool) {
        } else if !elements.iter().any(|&element| term.mentions(element)) {
            self.value(term);
        } else {
            let elements: Vec<_> = elements.iter().copied().chain(term.binds()).collect();
            term.args.iter().for_each(|&arg| self.hoist(arg, &elements));
        }
    }

    /// The rows of a sparse domain, thinned out by one array if a condition allows it: scanning an
    /// array is far faster than visiting each row.
    pub fn scan(&mut self, element: Term, conditions: &[Term]) -> String {
        let own = |read: Term| {
            (read.op == Op::Get && read.args[0].op == Op::Me && read.args[2] == element)
                .then(|| variable(read.array()))
        };
        let compared = |test: Term| (test.op == Op::Eq).then(|| (test.args[0], test.args[1]));
        for &condition in conditions {
            if condition.op == Op::Not
                && let Some((read, other)) = compared(condition.args[0])
                && let (Some(x), Op::Number(BOTTOM)) = (own(read), other.op)
            {
                return format!("v.state().vars.tables.rows_with({x})");
            }
        }
        let needed = |&condition: &Term| {
            let (read, other) = compared(condition)?;
            // k + 1 and the like are never ⊥, so the entry must be set.
            let is_number = !other.has(&|part| match part.op {
                Op::Number(number) => number == BOTTOM,
                op => !matches!(op, Op::K | Op::Add),
            });
            own(read).filter(|_| is_number)
        };
        match conditions.iter().find_map(needed) {
            Some(x) => format!("v.state().vars.tables.rows_with({x})"),
            None => "v.state().vars.tables.domain()".into(),
        }
    }

    /// ∃z: test(z) ∧ key(z) = wanted, by looking `wanted` up among the keys that pass.
    fn gathering(&mut self, fold: Fold, term: Term) -> Option<String> {
        let (element, all) = (term.args[1], conditions(fold, term.args[2]));
        let (tests, rest): (Vec<Term>, Vec<Term>) =
            all.iter().partition(|c| c.free & !element.free == 0);
        let [equation] = rest[..] else { return None };
        let [key, wanted] = equation.args[..] else { return None };
        let fits = fold == Fold::Any && equation.op == Op::Eq && key.sort() == Sort::Num;
        (fits && key.free & !element.free == 0 && !wanted.mentions(element)).then(|| {
            let at = index_in(&mut self.gathered, (element, conjunction(tests.into_iter()), key));
            let reads = Reads::of(term, None);
            let (arrays, wanted) = ((reads.own | reads.near) & ALL_ARRAYS, self.value(wanted));
            format!(
                "seen.gathered({at}, {arrays}, |seen| gather_{at}(v, p, seen)).contains({wanted})"
            )
        })
    }
}
