//! `random` and `coin`: what a move may lead to, with exact odds.

use kgroup_core::Fraction;

use super::{State, domain::Odometer, evaluator::Evaluator, moves::Choice, numbers};
use crate::{
    error::{Result, fail},
    limits,
    source::Span,
    typed::{Expr, Sort},
};

/// Different states, each with a weight.
pub(super) type Lottery = Vec<(State, u64)>;

/// The draws of a move, under one set of the daemon's choices.
#[derive(Default)]
pub(super) struct Drawing {
    draws: Odometer,
    /// For each draw of this try, the ways in which it falls so, and all its ways.
    chances: Vec<(u64, u64)>,
    /// Each `choose` that this try has met.
    met: Vec<Expr>,
    /// For all tries: a `choose`, how often it was met before, its options, and the one taken.
    chosen: Vec<(Expr, usize, Vec<i64>, i64)>,
}

fn too_fine<T>(span: Span) -> Result<T> {
    let help =
        "the probabilities of one move need a common denominator below 2^64; draw less at once";
    fail(span, "overflow in a probability", help)
}

impl Evaluator<'_> {
    /// One lottery for each different choice of the daemon.
    pub(super) fn lotteries(&mut self) -> Result<Vec<(Choice, Lottery)>> {
        let (mut all, mut tries) = (Vec::<(Choice, Lottery)>::new(), 0);
        for choice in self.all_choices()? {
            loop {
                let lottery = self.lottery(choice, &mut tries)?;
                if all.iter().all(|known| known.1 != lottery) {
                    all.push((choice, lottery));
                }
                if !self.choices.advance() {
                    break;
                }
            }
        }
        Ok(all)
    }

    fn lottery(&mut self, choice: Choice, tries: &mut usize) -> Result<Lottery> {
        let span = self.program.layers[0].rules[choice.0].span;
        // The weights are the probabilities times `common`.
        let (mut lottery, mut common) = (Lottery::new(), 1u64);
        self.drawing = Some(Box::default());
        loop {
            let (next, drawing) = (self.next_state(choice)?, self.drawing());
            let times = |(a, b): (u64, u64), (c, d)| Some((a.checked_mul(c)?, b.checked_mul(d)?));
            let Some((ways, all)) = drawing.chances.drain(..).try_fold((1, 1), times) else {
                return too_fine(span);
            };
            let finer = *Fraction::new(common.into(), all.into()).denom() as u64;
            common = common.checked_mul(finer).map_or_else(|| too_fine(span), Ok)?;
            lottery.iter_mut().for_each(|known| known.1 *= finer);
            match lottery.iter_mut().find(|known| known.0 == next) {
                Some(known) => known.1 += common / all * ways,
                None => lottery.push((next, common / all * ways)),
            }
            drawing.met.clear();
            *tries += 1;
            if *tries > limits::OUTCOMES {
                return self.too_many_outcomes(choice, "draw");
            } else if !drawing.draws.advance() {
                self.drawing = None;
                return Ok(lottery);
            }
        }
    }

    fn drawing(&mut self) -> &mut Drawing {
        self.drawing.as_mut().expect("only a move draws")
    }

    pub(super) fn random(&mut self, expr: Expr, items: Expr) -> Result<i64> {
        let options = self.list(items)?;
        if options.is_empty() {
            let help = "let the guard say that there is something to draw, with `any(...)`";
            return fail(self.program[expr].span, "`random` of nothing", help);
        }
        let (drawing, count) = (self.drawing(), options.len() as u64);
        drawing.chances.push((1, count));
        Ok(options[drawing.draws.pick(count) as usize])
    }

    pub(super) fn coin(&mut self, expr: Expr, bias: Expr) -> Result<bool> {
        let bias = self.defined(bias)?;
        let (heads, all) = numbers::ratio(Sort::Fraction, bias);
        if heads < 0 || heads > all {
            let message = format!("the probability is {}", numbers::show(Sort::Fraction, bias));
            return fail(self.program[expr].span, message, "keep it between 0 and 1");
        }
        let drawing = self.drawing();
        let is_heads = heads == all || heads > 0 && drawing.draws.pick(2) == 0;
        drawing.chances.push((if is_heads { heads } else { all - heads } as u64, all as u64));
        Ok(is_heads)
    }

    /// The daemon chooses before anything is drawn, so its choice is the same in every try.
    pub(super) fn choose_blindly(&mut self, expr: Expr, options: Vec<i64>) -> Result<i64> {
        let drawing = self.drawing.as_mut().expect("only a move draws");
        let earlier = drawing.met.iter().filter(|&&met| met == expr).count();
        // A draw might decide which turns of a generator come to the choice.
        let is_certain = earlier == 0 || drawing.chances.is_empty();
        drawing.met.push(expr);
        match drawing.chosen.iter().find(|known| (known.0, known.1) == (expr, earlier)) {
            Some(known) if known.2 == options => Ok(known.3),
            None if is_certain => {
                let taken = options[self.choices.pick(options.len() as u64) as usize];
                drawing.chosen.push((expr, earlier, options, taken));
                Ok(taken)
            }
            _ => {
                let help = "the daemon chooses first; assign the choice before the draw, or draw in an earlier move";
                fail(
                    self.program[expr].span,
                    "this choice may depend on a draw of the same move",
                    help,
                )
            }
        }
    }
}
