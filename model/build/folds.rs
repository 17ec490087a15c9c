//! Rust code for minima and quantifiers.

use kgroup_rules::{
    Reads,
    algebra::{Fold, Op, Sort, Term},
    variable::{ALL_ARRAYS, BOTTOM, DIST},
};

use crate::formula::{Target, Writer};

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

/// The header of a loop over the blocks of a sparse domain, for the fold `term`.
fn each_block(term: Term) -> String {
    let Reads { own, near } = Reads::of(term, None);
    let arrays = (own | near) & ALL_ARRAYS;
    format!("(block, here) in {{ seen.arrays |= {arrays}; v.state().vars.tables.blocks() }}")
}

impl Writer {
    pub fn fold(&mut self, fold: Fold, term: Term) -> String {
        if term.args[0].op == Op::Domain && term.free == 0 {
            let at = index_in(&mut self.shared, term);
            if self.target == Target::Dense {
                return format!("shared_{at}(v, p)");
            }
            let cast = if term.sort() == Sort::Bool { " != 0" } else { "" };
            return format!("seen.shared({at}, |seen| shared_{at}(v, p, seen).into()){cast}");
        }
        self.unshared(fold, term)
    }

    pub fn unshared(&mut self, fold: Fold, term: Term) -> String {
        let [range, element, body] = term.args[..] else { unreachable!("a fold has three parts") };
        if range.op == Op::Neighbours {
            return match self.sifting(fold, term) {
                None => {
                    self.looping(fold, term, None, |_, name| format!("{name} in v.neighbours()"))
                }
                Some(at) => self.looping(fold, term, Some(at), |_, name| {
                    let passes = format!("|w| sift_{at}(v, p, block, here, v.nth(w))");
                    format!("{name} in seen.sifted({at}, v, block, {passes})")
                }),
            };
        }
        let sparse = self.target == Target::Sparse;
        let known = if sparse { "here.domain" } else { "v.state().vars.tables.known_lanes()" };
        if !self.varies(term) {
            let value = self.across(element, |writer| {
                let all = writer.lanes(body);
                match fold {
                    Fold::Least => format!("{known}.pick({all}, Lanes::all(BOTTOM)).least()"),
                    Fold::Greatest => format!("{known}.pick({all}, Lanes::all(0)).greatest()"),
                    Fold::All => format!("!({known} & !{all}).any()"),
                    Fold::Any => format!("({known} & {all}).any()"),
                }
            });
            if !sparse {
                return value;
            }
            let total = self.fresh();
            let step = self.step(fold, term, &total, &value);
            return self.totalling(fold, term, &total, &each_block(term), &step);
        }
        if sparse && let Some(lookup) = self.gathering(fold, term) {
            return lookup;
        }
        // Few elements pass the conditions that do not depend on the lane, so visit only those.
        let filter = conjunction(conditions(fold, body).into_iter().filter(|&c| !self.varies(c)));
        self.looping(fold, term, None, |writer, name| {
            let passing = writer.across(element, |writer| writer.lanes(filter));
            if !sparse {
                return format!("{name} in ({known} & {passing}).bits()");
            }
            format!(
                "{name} in {{ let mut ids = Vec::new();\n\
                 for {} {{ ids.extend(({known} & {passing}).ids(block)); }}\nids }}",
                each_block(term)
            )
        })
    }

    /// A loop with the header that `range` gives for the name of the element, or with a `sieve`
    /// for that of its position.
    fn looping(
        &mut self,
        fold: Fold,
        term: Term,
        sieve: Option<usize>,
        range: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let (element, body, varies) = (term.args[1], term.args[2], self.varies(term));
        self.hoist(body, &[element]);
        let (name, total) = (self.fresh(), self.fresh());
        let header = range(self, &name);
        let is_filtered = fold == Fold::Least && !conditions(fold, body).is_empty();
        let step = self.block(|writer| {
            writer.bind(element, &name);
            if varies && is_filtered && writer.target == Target::Sparse {
                let (passes, value) =
                    (writer.lanes(body.args[0]), writer.lanes_lazily(body.args[1]));
                let value = format!("{passes}.pick({value}, Lanes::all(BOTTOM))");
                return format!(
                    "if {passes}.any() {{ {} }}",
                    writer.step(fold, term, &total, &value)
                );
            }
            let value = if varies { writer.lanes(body) } else { writer.value(body) };
            writer.step(fold, term, &total, &value)
        });
        let find = sieve.map(|at| format!("let {name} = v.nth(seen.neighbour({at}, {name}));"));
        self.totalling(fold, term, &total, &header, &(find.unwrap_or_default() + &step))
    }

    /// The sieve for a fold over the neighbours, if it has conditions on `dist` at the entry alone.
    /// Those seldom change, so it pays to remember who passes them.
    fn sifting(&mut self, fold: Fold, term: Term) -> Option<usize> {
        let (element, entry) = (term.args[1], Term::from(Op::Entry));
        let is_lasting = |condition: &Term| {
            condition.free == element.free | entry.free
                && !condition.has(&|part| match part.op {
                    Op::Get => (part.array(), part.args[2]) != (DIST, entry),
                    op => matches!(op, Op::Scalar(_) | Op::Field(_) | Op::Fold(_)),
                })
        };
        let lasting: Vec<_> =
            conditions(fold, term.args[2]).into_iter().filter(is_lasting).collect();
        (self.target == Target::Sparse && self.lane == Some(entry) && !lasting.is_empty())
            .then(|| index_in(&mut self.sifted, [element, conjunction(lasting.into_iter())]))
    }

    /// The statement that takes one `value` into the `total`.
    fn step(&self, fold: Fold, term: Term, total: &str, value: &str) -> String {
        let prefix = if self.varies(term) { "lanes_" } else { "" };
        let to_the_end = self.target == Target::Dense || self.varies(term);
        match fold {
            Fold::Least => format!("{total} = {total}.{prefix}min({value});"),
            Fold::Greatest => format!("{total} = {total}.{prefix}max({value});"),
            Fold::All if to_the_end => format!("{total} = {total} & {value};"),
            Fold::Any if to_the_end => format!("{total} = {total} | {value};"),
            Fold::All => format!("{total} = {value}; if !{total} {{ break; }}"),
            Fold::Any => format!("{total} = {value}; if {total} {{ break; }}"),
        }
    }

    fn totalling(&self, fold: Fold, term: Term, total: &str, header: &str, step: &str) -> String {
        let start = match fold {
            Fold::Least => "BOTTOM",
            Fold::Greatest => "0u32",
            Fold::All => "true",
            Fold::Any => "false",
        };
        let start = match term.sort() {
            _ if !self.varies(term) => start.into(),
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

    /// ∃z: test(z) ∧ key(z) = lane, by looking the block up among the keys that pass.
    fn gathering(&mut self, fold: Fold, term: Term) -> Option<String> {
        let (element, all) = (term.args[1], conditions(fold, term.args[2]));
        let (tests, rest): (Vec<Term>, Vec<Term>) =
            all.iter().partition(|c| c.free & !element.free == 0);
        let [equation] = rest[..] else { return None };
        let [key, wanted] = equation.args[..] else { return None };
        let fits = fold == Fold::Any && equation.op == Op::Eq && self.lane == Some(wanted);
        (fits && key.free & !element.free == 0).then(|| {
            let at = index_in(&mut self.gathered, [element, conjunction(tests.into_iter()), key]);
            format!("seen.gathered({at}, |seen| gather_{at}(v, p, seen)).get(block)")
        })
    }
}
