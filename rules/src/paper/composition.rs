//! Loop(A, E, P): L1 to L16 (Table 1 of the paper).

use crate::algebra::{
    Field::{Colour, Mode, Reset},
    Question::*,
    *,
};

pub fn lines() -> Vec<Line> {
    let is_four = |w: Process| colour(w).eq(4);
    let parent_is_zero = v.parent().any(|w| colour(w).eq(0));
    let all_run = |mode| all_around(|w| in_mode(w, mode) & !is_four(w));
    let has_passed_three = colour(v).eq(3) & v.children().all(|w| colour(w).ne(2));
    let neighbour_in_p = v.neighbours().any(|w| in_mode(w, P));
    let must_copy = ask(CopyDiffers) | v.neighbours().any(is_four);
    let is_passed_on = v.parent().all(|w| w.reset()) & v.children().all(|w| !w.reset());
    let all_have_copied = v.neighbours().all(|w| colour(w).one_of([0, 4]));
    vec![
        line("L1", ask(BfsEnabled)).run(Run::Bfs),
        line("L2", !colour(v).one_of([0, 3, 4]) & v.reset()).set(Colour, 0),
        line("L3", colour(v).one_of([1, 2]) & parent_is_zero).set(Colour, 0),
        line("L4", colour(v).one_of([3, 4]) & parent_is_zero).set(Colour, 0).set(Reset, true),
        line("L5", in_mode(v, A) & ask(Error) & all_around(|w| !is_four(w)))
            .set(Mode, mode(P))
            .set(Reset, true),
        line("L6", in_mode(v, A) & colour(v).ne(4) & neighbour_in_p)
            .set(Mode, mode(P))
            .set(Reset, true),
        line("L7", ask(AEnabled) & all_run(A)).run(Run::A).set(Reset, true),
        line("L8", ask(PEnabled) & all_run(P)).run(Run::P).set(Reset, true),
        line("L9", v.children().any(illegal_pair)).set(Colour, 0).set(Reset, true),
        line("L10", !v.reset() & v.children().any(|w| w.reset())).set(Reset, true),
        line("L11", v.reset() & is_passed_on).set(Reset, false),
        line("L12", colour(v).one_of([0, 2]) & down_ok() & !v.reset()).set(Colour, colour(v) + 1),
        line("L13", colour(v).eq(1) & up_ok()).set(Colour, 2),
        line("L14", has_passed_three & in_mode(v, A) & must_copy).run(Run::Copy).set(Colour, 4),
        line("L15", has_passed_three & in_mode(v, P)).set(Colour, 4).set(Mode, mode(A)),
        line("L16", colour(v).eq(4) & up_ok() & all_have_copied).set(Colour, 0),
    ]
}

/// A process runs the first enabled line in this order. As printed, it is that of the labels.
pub const PRIORITY: [usize; 16] = [1, 2, 3, 4, 5, 6, 9, 14, 15, 16, 7, 8, 10, 11, 12, 13];

functions! {
    /// The colours of v and of its child w cannot both be right.
    "Illegal_Pair": fn illegal_pair(w: Process) -> Bool {
        (colour(v).eq(1) & colour(w).one_of([3, 4]))
            | (colour(v).eq(2) & colour(w).one_of([0, 1, 3, 4]))
            | (colour(v).eq(3) & colour(w).one_of([0, 1]))
            | (colour(v).eq(4) & colour(w).one_of([1, 2]))
    }

    "Down_OK": fn down_ok() -> Bool {
        v.parent().all(|w| colour(w).eq(colour(v) + 1))
            & v.children().all(|w| colour(w).eq(colour(v)))
    }

    "Up_OK": fn up_ok() -> Bool {
        v.parent().all(|w| colour(w).eq(colour(v)))
            & v.children().all(|w| colour(w).eq((colour(v) + 1) % 5))
    }
}

const A: Op = Op::Named("A", 0);
const P: Op = Op::Named("P", 1);

fn mode(name: Op) -> Num {
    Num::new(name, [])
}

fn in_mode(w: impl Into<Process>, name: Op) -> Bool {
    w.into().field(Mode).eq(mode(name))
}

fn colour(w: impl Into<Process>) -> Num {
    w.into().field(Colour)
}

/// `test` holds at v and at each neighbour.
fn all_around(test: impl Fn(Process) -> Bool) -> Bool {
    test(*v) & v.neighbours().all(test)
}

fn ask(question: Question) -> Bool {
    Bool::new(Op::Ask(question), [])
}
