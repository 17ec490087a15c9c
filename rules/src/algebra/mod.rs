//! The small language in which the rules are written. A rule does not compute: it builds a
//! [`Term`], from which everything else is derived.

mod reads;
mod statements;
mod term;
mod values;

pub use reads::{Me, Set, v};
pub use statements::{
    Action, Conjunct, Line, Run, Scope, array, for_all, for_everyone, line, once, scalar,
};
pub use term::{Definition, Field, Fold, Node, Op, Question, Sort, Term};
pub use values::{
    Array, Bool, Cases, Flags, Ids, Num, Operand, Process, Processes, Sorted, k, repair, when,
};

/// Functions that keep a name of their own in `explore rules` and in Lean. Each is an ordinary
/// Rust function, preceded by that name. A helper written outside this macro is just expanded.
macro_rules! functions {
    ($(
        $(#[$doc:meta])*
        $name:literal: $vis:vis fn $function:ident($($parameter:ident: $sort:ty),*) -> $result:ty
        $body:block
    )*) => {$(
        $(#[$doc])*
        $vis fn $function($($parameter: impl Into<$sort>),*) -> $result {
            use std::sync::LazyLock;
            use $crate::algebra::{Definition, Op, Sorted};

            static DEFINITION: LazyLock<Definition> = LazyLock::new(|| {
                $(let $parameter = <$sort>::of($crate::algebra::Term::fresh(<$sort>::SORT));)*
                let parameters = vec![$((stringify!($parameter), $parameter.term())),*];
                let body: $result = $body;
                Definition { name: $name, parameters, body: body.term() }
            });
            <$result>::new(Op::Call(&DEFINITION), [$($parameter.into().term()),*])
        }
    )*};
}

pub(crate) use functions;
