//! The three phases of the search, each shared among several chains of runs.

use indicatif::ProgressBar;
use kgroup_core::{derive_seed, seeded};
use rand::Rng as _;
use rayon::prelude::*;

use super::play::{Player, Run};
use super::{Effort, Search, Tried, schedule::Tail};
use crate::{engine::Start, output};

/// The random runs that the search is compared with, on networks of up to [`SMALL`] processes.
const BASELINE_RUNS: u64 = 1_000;
const SMALL: u64 = 16;
/// Fixed, so that the result does not depend on the number of threads.
const CHAINS: u64 = 8;
/// The default number of guided runs aims at this many moves in all.
const DEFAULT_MOVES: u64 = 10_000_000;

/// Makes the run with this number, unless a limit is reached or no start meets the premise.
type Chain<'a> = Box<dyn FnMut(u64) -> Option<Run> + 'a>;

impl Search<'_> {
    /// The longest run of all phases.
    #[inline]
    pub(super) fn longest(&self, player: &dyn Player) -> Option<(Run, Tried)> {
        let length = |run: &Run| self.measure.of(run.counts);
        let stream = |path: &[u64]| seeded(derive_seed(self.seed, path));
        // A run costs about n³, so on a large network there are fewer.
        let cost = (self.network.n() as u64).max(SMALL).pow(3);
        let planned = match self.effort {
            Effort::AdversariesOnly => 0,
            _ => (BASELINE_RUNS * SMALL.pow(3)).div_ceil(cost).next_multiple_of(CHAINS),
        };
        let (random, random_runs) = self.phase("random runs", planned, &|chain, _| {
            let mut rng = stream(&[0, chain]);
            Box::new(move |_| {
                let start = player.start(self.start, false, &mut rng)?;
                player.play(start, &[], Tail::Random, &mut rng)
            })
        });
        let baseline = random.as_ref().map_or(0, length);

        let kinds = &[Start::Clean, Start::Random][..1 + usize::from(self.start == Start::Random)];
        let stallers = player.stallers();
        let goes_on = random.as_ref().is_none_or(|run| run.ended);
        let runs = if goes_on { stallers.len() * kinds.len() } else { 0 };
        let (stalling, _) = self.phase("adversaries", runs as u64, &|chain, _| {
            Box::new(move |number| {
                // All get the same start of each kind.
                let (at, rng) = ((number * CHAINS + chain) as usize, &mut stream(&[2]));
                let start = player.start(kinds[at % kinds.len()], true, rng)?;
                player.play(start, &[], stallers[at / kinds.len()].clone(), rng)
            })
        });
        let stalled = stalling.as_ref().and_then(|run| match &run.tail {
            Tail::Stall(line, _) => Some((length(run), line.clone())),
            _ => None,
        });
        let best = self.longer(random, stalling)?;

        let usual = (DEFAULT_MOVES / best.counts.moves.max(1)).clamp(planned, 100 * planned);
        let runs = match self.effort {
            Effort::Guided(runs) if best.ended => runs.unwrap_or(usual),
            _ => 0,
        };
        let (guided, guided_runs) = self.phase("guided runs", runs, &|chain, share| {
            let (mut current, mut rng) = (best.clone(), stream(&[1, chain]));
            Box::new(move |number| {
                let edited = self.edited(player, &current, &mut rng)?;
                let (before, after) = (length(&current) as f64, length(&edited) as f64);
                // A loss is put up with now and then, and less as the chain cools.
                let heat = 0.1 * (1.0 - number as f64 / share as f64);
                if after + heat * before.sqrt() * -rng.random::<f64>().ln() >= before {
                    current = edited.clone();
                }
                Some(edited)
            })
        });
        let cut = self.limits.halt().filter(|_| runs == 0 || guided_runs < runs);
        let tried = Tried { baseline, random_runs, stalled, guided_runs, cut };
        Some((self.longer(Some(best), guided)?, tried))
    }

    /// The longest of so many `runs`, and how many were made. `begin` is given the number of a chain
    /// and its share of them. A chain stops at a limit, or at a run without an end.
    fn phase<'a>(
        &self,
        name: &'static str,
        runs: u64,
        begin: &(dyn Fn(u64, u64) -> Chain<'a> + Sync),
    ) -> (Option<Run>, u64) {
        let bar = match self.effort {
            // Such a search is one of many, and the caller shows the progress.
            Effort::AdversariesOnly => ProgressBar::hidden(),
            Effort::Guided(_) => output::progress_bar(runs).with_message(name),
        };
        let follow = |chain| {
            let share = runs / CHAINS + u64::from(chain < runs % CHAINS);
            let (mut next, mut best, mut made) = (begin(chain, share), None::<Run>, 0);
            for number in 0..share {
                if self.limits.halt().is_some() || best.as_ref().is_some_and(|run| !run.ended) {
                    break;
                }
                let run = next(number);
                made += u64::from(run.is_some());
                best = self.longer(best, run);
                bar.inc(1);
            }
            (best, made)
        };
        let chains: Vec<_> = (0..CHAINS).into_par_iter().map(follow).collect();
        bar.finish_and_clear();
        chains.into_iter().fold((None, 0), |a, b| (self.longer(a.0, b.0), a.1 + b.1))
    }

    /// Among equals the earlier wins.
    fn longer(&self, earlier: Option<Run>, later: Option<Run>) -> Option<Run> {
        let rank = |run: &Run| (!run.ended, self.measure.of(run.counts));
        if later.as_ref().map(rank) > earlier.as_ref().map(rank) { later } else { earlier }
    }
}
