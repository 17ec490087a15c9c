//! Arithmetic with ⊥. As in Lean, a / 0 = 0 and a mod 0 = a.

use crate::{BOTTOM, Value, algebra::Op};

/// The function behind an arithmetical operation.
pub fn of(op: Op) -> Option<fn(Value, Value) -> Value> {
    Some(match op {
        Op::Add => Value::saturating_add,
        Op::Sub => sub,
        Op::Div => div,
        Op::Mod => modulo,
        Op::Min => Value::min,
        Op::Max => Value::max,
        _ => return None,
    })
}

#[inline]
pub fn sub(a: Value, b: Value) -> Value {
    if a.max(b) == BOTTOM { BOTTOM } else { a.saturating_sub(b) }
}

#[inline]
pub fn div(a: Value, b: Value) -> Value {
    if a.max(b) == BOTTOM { BOTTOM } else { a.checked_div(b).unwrap_or(0) }
}

#[inline]
pub fn modulo(a: Value, b: Value) -> Value {
    if a.max(b) == BOTTOM { BOTTOM } else { a.checked_rem(b).unwrap_or(a) }
}
