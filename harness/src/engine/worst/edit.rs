//! Small random changes to a run.

use kgroup_core::{Move, Rng};
use rand::{Rng as _, seq::IndexedRandom};
use serde_json::Value as Json;

use super::schedule::{Habit, Tail, Wish};
use super::{Search, play::Player, play::Run};
use crate::engine::Start;

impl Search<'_> {
    /// The run that results from one or a few edits to `run`.
    #[inline]
    pub(super) fn edited(&self, player: &dyn Player, run: &Run, rng: &mut Rng) -> Option<Run> {
        let (Run { mut start, mut wishes, mut tail, .. }, n) = (run.clone(), self.network.n());
        loop {
            match rng.random_range(0..8) {
                0..3 if self.start == Start::Random => {
                    let p = rng.random_range(0..n);
                    start = player.redrawn(start, p, rng);
                    // If that move undoes the edit, the run has grown at its front.
                    if rng.random() {
                        wishes.insert(0, Wish { chosen: p.into(), joins: false });
                    }
                }
                3 => {
                    let kept = rng.random_range(0..=wishes.len());
                    wishes.truncate(if rng.random_ratio(1, 4) { 0 } else { kept });
                    if rng.random_ratio(1, 8) {
                        tail = player.stallers().choose(rng).expect("not empty").clone();
                    } else if matches!(tail, Tail::Random) || rng.random() {
                        tail = Tail::Habit(Habit::random(n, player.actions(), rng).into());
                    }
                }
                _ => edit_wishes(&mut wishes, n, rng),
            }
            if rng.random() {
                return player.play(start, &wishes, tail, rng);
            }
        }
    }
}

/// Replaces `value`, or one field at some depth in it, by the same part of `donor`.
#[inline]
pub(super) fn graft(value: &mut Json, mut donor: Json, rng: &mut Rng) {
    match value.as_object_mut() {
        Some(fields) if !fields.is_empty() && rng.random_ratio(3, 4) => {
            let at = rng.random_range(0..fields.len());
            let (name, field) = fields.iter_mut().nth(at).expect("in range");
            if let Some(part) = donor.get_mut(name) {
                graft(field, part.take(), rng);
            }
        }
        _ => *value = donor,
    }
}

#[inline]
fn edit_wishes(wishes: &mut Vec<Wish>, n: usize, rng: &mut Rng) {
    let at = rng.random_range(0..=wishes.len());
    match rng.random_range(0..7) {
        // Long runs tend to be periodic, so a stretch is repeated.
        5.. => {
            let stretch = wishes[at.saturating_sub(rng.random_range(1..=2 * n))..at].to_vec();
            wishes.splice(at..at, stretch);
        }
        0 if at < wishes.len() => drop(wishes.remove(at)),
        1 if at < wishes.len() => wishes[at].joins ^= true,
        2 if at < wishes.len() => {
            let wish = wishes.remove(at);
            wishes.insert(rng.random_range(at.saturating_sub(n)..=wishes.len().min(at + n)), wish);
        }
        _ => {
            let chosen =
                Move { process: rng.random_range(0..n), outcome: rng.random::<u16>().into() };
            wishes.insert(at, Wish { chosen, joins: rng.random_ratio(1, 4) });
        }
    }
}
