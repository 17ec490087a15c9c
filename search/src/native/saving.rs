//! What a checkpoint holds, and when it is written.

use std::{
    io,
    path::PathBuf,
    time::{Duration, Instant},
};

use super::pass::Pass;
use crate::{
    answer::Answer,
    archive::{self, Reader},
    graph::Index,
    numbers::Local,
    options::Options,
    outcome::{Limit, SearchError},
    rules::Evaluator,
    supervision::{Checkpoint, Event, Supervision},
};

/// Saves come at least this often, unless they are so slow that they would exceed their share.
const LONGEST_INTERVAL: Duration = Duration::from_secs(60);
/// The search runs at least this many times as long as it saves.
const WORK_PER_SAVE: u32 = 10;

/// Everything that a search has found out.
#[derive(Default)]
pub(super) struct Saved {
    /// One for each claim of the finished passes, in their order.
    pub(super) answers: Vec<Answer>,
    /// Both are `None` if all passes are finished.
    pub(super) pass: Option<Pass>,
    pub(super) index: Option<Index>,
}

pub(super) struct Saver<'a> {
    supervision: &'a Supervision,
    checkpoint: &'a Checkpoint,
    path: PathBuf,
    digest: u64,
    /// Whether the file holds the work of an earlier run.
    resumes: bool,
    began: Instant,
    due: Instant,
}

impl<'a> Saver<'a> {
    pub(super) fn new(
        supervision: &'a Supervision,
        checkpoint: &'a Checkpoint,
        digest: u64,
    ) -> Self {
        let path = checkpoint.folder.join(format!("{digest:016x}.search"));
        let began = Instant::now();
        let due = began + checkpoint.interval.min(LONGEST_INTERVAL);
        Self { supervision, checkpoint, resumes: path.exists(), path, digest, began, due }
    }

    /// What was saved, if anything, unless the limits leave no room for it. `rules` then numbers
    /// its states as they were.
    pub(super) fn load(
        &self,
        rules: &mut Evaluator,
        options: &Options,
    ) -> Result<Result<Saved, Limit>, SearchError> {
        if !self.resumes {
            return Ok(Ok(Saved::default()));
        }
        self.read(rules, options).map_err(|error| SearchError::Checkpoint {
            path: self.path.clone(),
            reason: error.to_string(),
        })
    }

    fn read(&self, rules: &mut Evaluator, options: &Options) -> io::Result<Result<Saved, Limit>> {
        let mut file = Reader::open(&self.path)?;
        let (digest, bytes): (u64, usize) = file.value()?;
        if digest != self.digest {
            return Err(io::Error::other("it belongs to another search"));
        } else if let Err(limit) = options.afford(bytes) {
            return Ok(Err(limit));
        }
        let (numbering, mut answers, mut pass): (_, Vec<Answer>, Option<Pass>) = file.value()?;
        if !rules.restore(numbering) {
            return Err(io::Error::other("the rules now lead to other states"));
        }
        pass.iter_mut().try_for_each(|pass| pass.values.load(&mut file))?;
        let index = pass.is_some().then(|| Index::load(&mut file, options)).transpose()?;
        // An older file ends here. Its search goes on without counting moves.
        if let Ok(moves) = file.value::<Vec<Option<u64>>>() {
            answers.iter_mut().zip(moves).for_each(|(answer, most)| answer.worst_moves = most);
            pass.iter_mut().try_for_each(|pass| pass.values.load_moves(&mut file))?;
        }
        let finished = answers.last().map_or(0, |answer| answer.tally.states);
        self.supervision.tell(Event::Resumed(pass.as_ref().map_or(finished, Pass::headway)));
        Ok(Ok(Saved { answers, pass, index }))
    }

    pub(super) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// Whether a search that ends now has done enough to deserve a file.
    pub(super) fn is_worthwhile(&self) -> bool {
        self.began.elapsed() >= self.checkpoint.interval / 20
    }

    pub(super) fn save(
        &mut self,
        answers: &[Answer],
        unfinished: Option<(&Pass, &Index)>,
        numbering: (Vec<Local>, u64),
    ) {
        let (started, elapsed) = (Instant::now(), self.began.elapsed());
        // Waiting for the disk costs a short search more than it could lose.
        let durably = self.resumes || elapsed >= LONGEST_INTERVAL;
        let bytes = unfinished.map_or(0, |(pass, index)| index.bytes() + pass.values.bytes());
        let saved = archive::write(&self.path, durably, &mut |file| {
            file.value(&(self.digest, bytes))?;
            file.value(&(&numbering, answers, unfinished.map(|(pass, _)| pass)))?;
            if let Some((pass, index)) = unfinished {
                pass.values.save(file)?;
                index.save(file)?;
            }
            file.value(&Vec::from_iter(answers.iter().map(|answer| answer.worst_moves)))?;
            unfinished.map_or(Ok(()), |(pass, _)| pass.values.save_moves(file))
        });
        self.supervision.tell(match saved {
            Ok(()) => Event::Saved,
            Err(error) => Event::NotSaved(format!("{}: {error}", self.path.display())),
        });
        let interval = (elapsed / 4).max(self.checkpoint.interval).min(LONGEST_INTERVAL);
        self.due = Instant::now() + interval.max(started.elapsed() * WORK_PER_SAVE);
    }
}
