//! Finds every place in a file of rules where something can be removed.

use std::ops::Range;

use syn::{
    BinOp, Expr, ExprBinary, Pat, Stmt,
    spanned::Spanned,
    visit::{self, Visit},
};

/// The tree's actions, which its rules give by number.
const TREE_ACTIONS: [&str; 6] = ["EB", "EF", "R", "J", "depth", "parent"];

/// What a mutant removes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Action,
    Clause,
    Conjunct,
    Disjunct,
    Pair,
    Flag,
}

impl Kind {
    /// The word for it in names and tables.
    pub fn name(self) -> &'static str {
        ["action", "clause", "conjunct", "disjunct", "pair", "flag"][self as usize]
    }
}

/// What stands in for the original code.
pub enum Change {
    /// This expression.
    Expression(String),
    /// A formula that gives this variable the value it already has.
    Keep(String),
}

/// One removal.
pub struct Site {
    pub kind: Kind,
    /// The action, clause, binding or function that it lies in.
    pub place: String,
    /// What is removed, if that is not all of `place`.
    pub removed: String,
    pub bytes: Range<usize>,
    pub change: Change,
}

/// The sites of `source`. A site comes before those within it.
pub fn find(source: &str) -> syn::Result<Vec<Site>> {
    let file = syn::parse_file(source)?;
    let mut finder = Finder { source, place: String::new(), pairs: None, sites: Vec::new() };
    finder.visit_file(&file);
    Ok(finder.sites)
}

struct Finder<'a> {
    source: &'a str,
    place: String,
    /// The table of illegal pairs. It is a constant, so it is switched where it is used.
    pairs: Option<&'a syn::ExprArray>,
    sites: Vec<Site>,
}

impl<'a> Finder<'a> {
    fn text(&self, node: &impl Spanned) -> &'a str {
        &self.source[node.span().byte_range()]
    }

    fn add(&mut self, kind: Kind, at: &Expr, removed: &str, change: Change) {
        let removed = removed.split_whitespace().collect::<Vec<_>>().join(" ");
        let (place, bytes) = (self.place.clone(), at.span().byte_range());
        self.sites.push(Site { kind, place, removed, bytes, change });
    }

    fn replace(&mut self, kind: Kind, at: &Expr, removed: &str, by: impl ToString) {
        self.add(kind, at, removed, Change::Expression(by.to_string()));
    }

    fn within(&mut self, place: &str, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.place, place.into());
        visit(self);
        self.place = outer;
    }

    /// The action that `(L5, ..)` or `(2, TreeState { .. })` names.
    fn action_named(&self, pair: &Expr) -> Option<&'a str> {
        let Expr::Tuple(pair) = pair else { return None };
        let label = self.text(pair.elems.first().filter(|_| pair.elems.len() == 2)?);
        match label.strip_prefix('L') {
            Some(line) => line.parse::<u8>().ok().map(|_| label),
            None => TREE_ACTIONS.get(label.parse::<usize>().ok()?).copied(),
        }
    }

    /// The action of `return Some((action, ..))`.
    fn action_returned(&self, expr: &Expr) -> Option<&'a str> {
        let Expr::Return(returned) = expr else { return None };
        let Expr::Call(some) = returned.expr.as_deref()? else { return None };
        self.action_named(some.args.first()?)
    }

    /// Removes an action by making the first conjunct of its guard false.
    fn guard(&mut self, action: &str, guard: &'a Expr) {
        self.within(action, |this| {
            this.replace(Kind::Action, operands(guard, true)[0], "", false);
            this.visit_expr(guard);
        });
    }

    fn chain(&mut self, chain: &'a Expr, conjunction: bool) {
        let kind = if conjunction { Kind::Conjunct } else { Kind::Disjunct };
        for operand in operands(chain, conjunction) {
            // A `let` binds what the statement needs, and a clause is a site of its own kind.
            let exempt = match operand {
                Expr::MethodCall(call) => call.method == "as_printed" || call.method == "requires",
                other => matches!(other, Expr::Let(_)),
            };
            if !exempt {
                self.replace(kind, operand, self.text(operand), conjunction);
            }
            self.visit_expr(operand);
        }
    }

    fn illegal_pairs(&mut self, table: &syn::ExprArray, at: &Expr) {
        let rows: Vec<Vec<&str>> = (table.elems.iter())
            .map(|row| self.text(row).matches(|c: char| c.is_ascii_digit()).collect())
            .collect();
        for (colour, row) in rows.iter().enumerate() {
            for below in row {
                let rest: Vec<_> = row.iter().copied().filter(|other| other != below).collect();
                let (name, rest) = (self.text(at), rest.join(", "));
                let table = format!("let mut t = {name}; t[{colour}] = colours(&[{rest}]); t");
                self.replace(Kind::Pair, at, &format!("({colour}, {below})"), table);
            }
        }
    }
}

/// Whether this is a conjunction or a disjunction, if it is either.
fn connective(binary: &ExprBinary) -> Option<bool> {
    match binary.op {
        // The one use of these operators on numbers packs bits with a shift.
        _ if matches!(*binary.left, Expr::Binary(ExprBinary { op: BinOp::Shl(_), .. })) => None,
        BinOp::And(_) | BinOp::BitAnd(_) => Some(true),
        BinOp::Or(_) | BinOp::BitOr(_) => Some(false),
        _ => None,
    }
}

fn operands(expr: &Expr, conjunction: bool) -> Vec<&Expr> {
    match expr {
        Expr::Binary(binary) if connective(binary) == Some(conjunction) => {
            [operands(&binary.left, conjunction), operands(&binary.right, conjunction)].concat()
        }
        _ => vec![expr],
    }
}

impl<'a> Visit<'a> for Finder<'a> {
    fn visit_item_const(&mut self, item: &'a syn::ItemConst) {
        if let (true, Expr::Array(table)) = (item.ident == "ILLEGAL_BELOW", &*item.expr) {
            self.pairs = Some(table);
        }
    }

    fn visit_signature(&mut self, signature: &'a syn::Signature) {
        self.place = signature.ident.to_string();
    }

    fn visit_local(&mut self, local: &'a syn::Local) {
        match &local.pat {
            Pat::Ident(name) => {
                self.within(self.text(name), |this| visit::visit_local(this, local))
            }
            _ => visit::visit_local(self, local),
        }
    }

    /// `L4 | L9 => (0, mode, true)` raises the reset flag, once for each line.
    fn visit_arm(&mut self, arm: &'a syn::Arm) {
        if let Expr::Tuple(values) = &*arm.body
            && let Some(flag) = values.elems.get(2).filter(|&flag| self.text(flag) == "true")
        {
            for line in self.text(&arm.pat).split('|').map(str::trim) {
                let kept = format!("reset || !matches!(line, {line})");
                self.within(line, |this| this.replace(Kind::Flag, flag, "", kept));
            }
        }
        visit::visit_arm(self, arm);
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Binary(binary) if let Some(conjunction) = connective(binary) => {
                self.chain(expr, conjunction);
            }
            Expr::Tuple(pair) if let Some(action) = self.action_named(expr) => {
                self.guard(action, &pair.elems[1]);
            }
            Expr::If(branch)
                if let Some(Stmt::Expr(last, _)) = branch.then_branch.stmts.last()
                    && let Some(action) = self.action_returned(last) =>
            {
                self.guard(action, &branch.cond);
            }
            Expr::Match(choice)
                if let Some(action) = self.action_returned(&choice.arms[0].body) =>
            {
                self.within(action, |this| this.replace(Kind::Action, &choice.expr, "", "None"));
            }
            Expr::MethodCall(call)
                if call.method == "then_some"
                    && let Some(action) = self.action_named(&call.args[0]) =>
            {
                self.guard(action, &call.receiver);
            }
            Expr::MethodCall(call) if call.method == "requires" => {
                self.within(self.text(&call.receiver).trim_start_matches("Clause::"), |this| {
                    this.replace(Kind::Clause, &call.args[0], "", true);
                    this.visit_expr(&call.args[0]);
                });
            }
            Expr::Call(call) if self.text(&call.func) == "Rule::action" => {
                let (variable, formula) = (self.text(&call.args[1]), &call.args[2]);
                self.within(self.text(&call.args[0]).trim_matches('"'), |this| {
                    this.add(Kind::Action, formula, "", Change::Keep(variable.into()));
                    this.visit_expr(formula);
                });
            }
            Expr::Path(_) if let ("ILLEGAL_BELOW", Some(table)) = (self.text(expr), self.pairs) => {
                self.illegal_pairs(table, expr);
            }
            _ => visit::visit_expr(self, expr),
        }
    }
}
