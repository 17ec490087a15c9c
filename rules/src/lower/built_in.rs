//! What the storage and the loop of `kgroup-model` have built in, and so the file must agree with.

use kgroup_language::typed::{self, Expr, Layer, Span};

use super::{LAYERS, Lowering, Result};
use crate::{
    DOMAIN, Kind, Switches, Variable,
    algebra::{Field, Op, Question, Run, Term},
    variable::bar,
};

pub(super) const I1: &str = "v.domain ≠ Domain(v) -> domain := Domain(v), \
                             dist[u] := Dist(v, u) if writes_distances else v.dist[u]";
pub(super) const PARENT: &str = "{w for w in v.neighbours if v.parent == w.id}";
pub(super) const CHILDREN: &str = "{w for w in v.neighbours if w.parent == v.id}";
const HEARD: &str = "{v.id} ∪ v.domain ∪ {u for w in v.neighbours for u in w.domain}";

fn type_of_field(x: Field) -> &'static str {
    match x {
        Field::Leader | Field::Par => "id",
        Field::Level | Field::Depth => "0 .. infinity",
        Field::Status => "{C, EB, EF}",
        Field::Parent => "id or none",
        Field::Colour => "0 .. 4",
        Field::Mode => "{A, P}",
        Field::Reset => "bool",
    }
}

fn type_of_variable(x: Variable) -> &'static str {
    match x.kind() {
        Kind::Flag if x == DOMAIN => "set of id, keeping entries if ¬blanks_entries",
        Kind::Flag => "bool",
        Kind::Identifier if x.is_array() => "id or none",
        Kind::Identifier => "id",
        Kind::Distance => "0 .. max_distance else none",
        Kind::Height => "0 .. k // 2",
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn field(&self, variable: usize) -> Option<Field> {
        Field::ALL.iter().copied().find(|x| x.name() == self.program.variables[variable].name)
    }

    pub(super) fn variable(&self, variable: usize) -> Option<Variable> {
        let name = self.program.variables[variable].name.replace('\'', "_copy");
        Variable::all().find(|x| x.name() == name)
    }

    pub(super) fn check_text(&self, span: Span, text: &str) -> Result<()> {
        if self.program.quote(span) == text {
            return Ok(());
        }
        self.refuse(span, &format!("the compiled engine has this built in as `{text}`"))
    }

    pub(super) fn check_declarations(&self) -> Result<()> {
        let (program, top) = (self.program, Span::default());
        for (at, declared) in program.variables.iter().enumerate() {
            let (text, is_array) = match (self.field(at), self.variable(at)) {
                (Some(x), _) => (type_of_field(x), false),
                (_, Some(x)) => (type_of_variable(x), x.is_array() && x != DOMAIN),
                _ => return self.refuse(declared.span, "its storage has no such variable"),
            };
            self.check_text(declared.type_span, text)?;
            if declared.keys.is_some() != is_array {
                return self
                    .refuse(declared.span, "its storage differs on whether this is an array");
            }
        }
        if program.variables.len() != Field::ALL.len() + Variable::all().count() {
            return self.refuse(top, "declare every variable of its storage");
        }
        if !program.none_is_greatest || program.layers.len() != 1 + LAYERS.len() {
            let help = "declare `none is greatest`, and the layers BFS, Init, Merge and Copy";
            return self.refuse(top, help);
        }
        Ok(())
    }

    /// The rules of an inner layer, which the engine tries in the order of the file.
    pub(super) fn layer(&self, name: &str) -> Result<&'a [typed::Rule]> {
        let is_in_order = |layer: &Layer| match &layer.priority {
            Some(priority) => priority.order.is_sorted() && !layer.rules.is_empty(),
            None => layer.rules.len() == 1,
        };
        match self.program.layers.iter().find(|layer| layer.name == name) {
            Some(layer) if is_in_order(layer) => Ok(&layer.rules),
            _ => self
                .refuse(Span::default(), &format!("state `layer {name}`, with plain `priority`")),
        }
    }

    pub(super) fn inner(&self, layer: usize) -> (Run, Question) {
        let found = LAYERS.iter().find(|known| known.0 == self.program.layers[layer].name);
        found.map(|&(_, run, question)| (run, question)).expect("the layers were checked")
    }

    /// The order of the loop's lines. Which switches undo it is a part of [`Switches`].
    pub(super) fn priority(&self, own: &Layer) -> Result<Vec<usize>> {
        let variants = Switches::reordering().into_iter().map(|one| format!("variant({one})"));
        let undone = Vec::from_iter(variants).join(" ∨ ");
        match &own.priority {
            Some(typed::Priority { order, unless: Some(unless) })
                if self.program.quote(self.program[*unless].span) == undone =>
            {
                Ok(order.clone())
            }
            _ => self.refuse(own.rules[0].span, &format!("rank the lines, `unless {undone}`")),
        }
    }

    pub(super) fn check_copy(&mut self, rules: &[typed::Rule]) -> Result<()> {
        let mut copied = Vec::new();
        for &(x, value) in &rules[0].assignments {
            copied.push((self.variable(x), self.at_entry(0, value)?));
        }
        let mut outputs = Variable::all().filter(|x| x.is_output());
        let is_whole = copied.len() == outputs.clone().count()
            && outputs.all(|x| copied.contains(&(Some(bar(x)), Term::own(x))));
        if rules.len() == 1 && rules[0].guard.is_none() && is_whole {
            return Ok(());
        }
        self.refuse(rules[0].span, "its copy is one rule, with `x' := v.x` for each output x")
    }

    /// Whether `set` is `Heard(v)`.
    pub(super) fn is_everyone(&self, set: Expr) -> Result<bool> {
        match self.program[set].op {
            typed::Op::Macro { index, body, ref args }
                if self.program.macros[index].name == "Heard" =>
            {
                let is_of_v =
                    |&arg| matches!(self.program[self.program.bare(arg)].op, typed::Op::Me);
                self.check_text(self.program[body].span, HEARD).map(|()| args.iter().all(is_of_v))
            }
            _ => Ok(false),
        }
    }

    /// `expr`, with the entry u in this slot.
    pub(super) fn at_entry(&mut self, slot: usize, expr: Expr) -> Result<Term> {
        self.slots.insert(slot, Op::Entry.into());
        self.term(expr)
    }
}
