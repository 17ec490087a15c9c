//! The native engine, over numbered local states.

mod answer;
mod longest;
mod pass;
mod peel;
mod rounds;
mod saving;
mod values;
mod walk;
mod witness;

use std::{
    hash::BuildHasher,
    time::{Duration, Instant},
};

use rustc_hash::FxBuildHasher;

use self::{
    pass::{Pass, Stage, need_rounds},
    saving::{Saved, Saver},
    values::Values,
};
use crate::{
    answer::Answer,
    graph::{Graph, Index, Window},
    options::Options,
    outcome::{Limit, SearchError},
    rules::{Discoveries, Evaluator, NumberedRules},
    supervision::Outset,
    task::{Claim, Task},
};

/// How long threads run between two reports of progress.
const SLICE: Duration = Duration::from_millis(250);

struct Search<'a> {
    task: Task<'a>,
    /// One for each thread at work, and the rules of those that are not yet.
    windows: Vec<Window<'a>>,
    spare: Vec<Evaluator<'a>>,
    index: Index,
    answers: Vec<Answer>,
    /// `None` once a limit was met: what is decided after it could not be resumed in order.
    saver: Option<Saver<'a>>,
}

/// Answers each claim, in order. Afterwards `rules` knows every local state in the answers.
pub(crate) fn search(
    rules: &mut dyn NumberedRules,
    task: Task,
) -> Result<Vec<Answer>, SearchError> {
    let Task { network, claims, options, supervision, .. } = task;
    let saver = supervision.checkpoint.as_ref().map(|checkpoint| {
        Saver::new(supervision, checkpoint, task.digest(&checkpoint.key, rules.digest()))
    });
    let mut copies = Vec::from_iter((1..options.threads()).map(|_| rules.copy()));
    let (discoveries, is_only_copy) = (Discoveries::default(), copies.is_empty());
    let mut first = Evaluator::new(rules, &discoveries, network.n(), is_only_copy);
    let saved = saver.as_ref().map(|saver| saver.load(&mut first, options)).transpose()?;
    let Saved { answers, pass: mut unfinished, index } = match saved.transpose() {
        Ok(saved) => saved.unwrap_or_default(),
        Err(limit) => return Ok(vec![Answer::cut_short(limit); claims.len()]),
    };
    let bytes = Values::bytes_per_node(need_rounds(claims, options));
    let index = index.unwrap_or_else(|| task.new_index(bytes));
    let windows = vec![Window::new(first, task, &index)];
    let spare = (copies.iter_mut())
        .map(|copy| Evaluator::new(&mut **copy, &discoveries, network.n(), false))
        .collect();
    let mut search = Search { task, windows, spare, index, answers, saver };

    let (alike, apart): (Vec<Claim>, Vec<Claim>) =
        claims.iter().partition(|claim| claim.goal_is_terminal && !claim.has_premise);
    let mut covered = 0;
    for group in alike.chunks(usize::MAX).chain(apart.chunks(1)) {
        covered += group.len();
        if search.answers.len() < covered {
            let pass = unfinished.take().unwrap_or_else(|| Pass::new(group, &search.windows[0]));
            search.decide(group, pass);
        }
    }
    search.windows[0].evaluator.rules();
    search.save_and_stop(None);
    let mut answers = Vec::from_iter(alike.iter().chain(&apart).zip(search.answers));
    answers.sort_by_key(|(claim, _)| claim.property);
    Ok(answers.into_iter().map(|(_, answer)| answer).collect())
}

impl Task<'_> {
    /// Names this search among checkpoints. `starts` is the digest of the starts' local states.
    fn digest(&self, key: &str, starts: u64) -> u64 {
        let Options { daemon, fairness, rounds, longest, keep_goals, .. } = self.options;
        let options = (daemon, fairness, rounds, longest, keep_goals);
        FxBuildHasher.hash_one((key, self.network, starts, self.origins, self.claims, options))
    }
}

impl Search<'_> {
    /// Runs `pass` to its end or to a limit, and adds the answers for its `claims`.
    fn decide(&mut self, claims: &[Claim], mut pass: Pass) {
        let limit = self.explore(claims, &mut pass).err();
        // The work is saved before traces are sought, which may take long.
        if limit.is_some() {
            self.save_and_stop(Some(&pass));
        }
        let graph = &mut Graph { window: &mut self.windows[0], index: &mut self.index };
        let answer = |(at, claim)| {
            let answer = pass.answer(graph, at, claim);
            Answer { limit: limit.or(answer.limit), ..answer }
        };
        let answers: Vec<Answer> = claims.iter().enumerate().map(answer).collect();
        if answers.iter().any(|answer| answer.limit.is_some()) {
            self.save_and_stop(Some(&pass));
        }
        self.answers.extend(answers);
    }

    fn explore(&mut self, claims: &[Claim], pass: &mut Pass) -> Result<(), Limit> {
        let supervision = self.task.supervision;
        let slice = supervision.checkpoint.as_ref().map_or(SLICE, |c| c.interval.min(SLICE));
        let mut outset = Outset(Instant::now(), pass.headway());
        let expected = self.task.rankable().filter(|_| !claims[0].has_premise);
        let mut until = outset.0 + slice;
        while !pass.is_over() {
            let threads = pass.enlist(&self.index, self.windows.len() + self.spare.len());
            while self.windows.len() < threads
                && let Some(evaluator) = self.spare.pop()
            {
                self.windows.push(Window::new(evaluator, self.task, &self.index));
            }
            let was_sweep = pass.stage == Stage::Sweep;
            pass.advance(&mut self.windows[..threads], &mut self.index, claims, until)?;
            let is_sweep = pass.stage == Stage::Sweep;
            if is_sweep != was_sweep {
                outset = Outset(Instant::now(), pass.headway());
            }
            if Instant::now() >= until && !pass.is_over() {
                supervision.report(outset, pass.headway(), expected, is_sweep);
                if self.saver.as_ref().is_some_and(Saver::is_due) {
                    self.save(Some(pass));
                }
                until = Instant::now() + slice;
            }
        }
        Ok(())
    }

    fn save(&mut self, pass: Option<&Pass>) {
        if let Some(saver) = &mut self.saver {
            let unfinished = pass.map(|pass| (pass, &self.index));
            saver.save(&self.answers, unfinished, self.windows[0].evaluator.numbering());
        }
    }

    fn save_and_stop(&mut self, pass: Option<&Pass>) {
        if self.saver.as_ref().is_some_and(Saver::is_worthwhile) {
            self.save(pass);
        }
        self.saver = None;
    }
}
