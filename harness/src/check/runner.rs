//! Runs a plan's units on all threads, with results that do not depend on how many.

use std::sync::{Arc, Mutex};
use std::{collections::BTreeMap, time::Duration, time::Instant};

use super::{Row, Settings, journal::Entry, journal::Journal, progress::Progress};
use crate::{Context, Cut, Job, Request, Result, Tally, bail, output::notice, plan::in_parallel};

/// The results of one row, folded in order of unit as far as they have arrived.
struct Folding {
    row: Row,
    /// The units of this shard that are not folded yet, last first.
    awaited: Vec<u64>,
    arrived: BTreeMap<u64, Tally>,
    /// The least unit with a counterexample. Later ones are not run, and not counted if they were.
    last: u64,
    spent: Duration,
}

impl Folding {
    fn new(job: &Job, awaited: Vec<u64>) -> Self {
        let (scope, units, units_planned) = (job.scope.clone(), job.units, awaited.len() as u64);
        let tally = Tally::default();
        let row = Row { scope, units, units_planned, units_done: 0, failed_unit: None, tally };
        Self { row, awaited, arrived: BTreeMap::new(), last: u64::MAX, spent: Duration::ZERO }
    }

    fn awaits(&self, unit: u64) -> bool {
        self.awaited.binary_search_by(|u| unit.cmp(u)).is_ok() && !self.arrived.contains_key(&unit)
    }

    fn enter(&mut self, unit: u64, tally: Tally) {
        if tally.failed() {
            self.last = self.last.min(unit);
        }
        self.arrived.insert(unit, tally);
        while let Some((unit, tally)) =
            self.awaited.last().and_then(|u| self.arrived.remove_entry(u))
        {
            self.awaited.pop();
            self.fold(unit, tally);
        }
    }

    fn fold(&mut self, unit: u64, tally: Tally) {
        if unit <= self.last {
            self.row.units_done += u64::from(!tally.is_over());
            self.row.failed_unit = self.row.failed_unit.or(tally.failed().then_some(unit));
            self.row.tally.absorb(tally);
        }
    }

    fn finish(mut self, halt: Option<Cut>) -> Row {
        std::mem::take(&mut self.arrived).into_iter().for_each(|(unit, t)| self.fold(unit, t));
        if let Some(cut) = halt.filter(|_| self.awaited.iter().any(|&unit| unit < self.last)) {
            self.row.tally.cut(cut.why());
        }
        self.row
    }
}

/// The rows as far as the limits allowed. The `finished` units are not run again.
pub(super) fn run(
    request: &Request,
    jobs: &[Job],
    journal: &mut Journal,
    finished: Vec<Entry>,
    Settings { limits, shard, resume, timings, .. }: &Settings,
) -> Result<Vec<Row>> {
    let (mut rows, mut first) = (Vec::new(), 0);
    for job in jobs {
        let own = (0..job.units).rev().filter(|unit| shard.owns(first + unit));
        rows.push(Folding::new(job, own.collect()));
        first += job.units;
    }
    if *resume {
        restore(&mut rows, finished, journal.has_states())?;
    }
    let mut queue = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let open = row.awaited.iter().rev().filter(|unit| !row.arrived.contains_key(unit));
        queue.extend(open.map(|&unit| (at, unit)));
    }

    let progress = Arc::new(Progress::new(queue.iter().map(|&(row, _)| &jobs[row])));
    let shared = Mutex::new((&mut rows, journal));
    let lock = || shared.lock().expect("no worker panicked");
    let work = |place: usize| {
        let (row, unit) = queue[place];
        let (job, mut context) = (&jobs[row], Context::new(request, limits.clone()));
        if limits.halt().is_some() {
            return Ok(false);
        } else if unit > lock().0[row].last {
            progress.skip(job);
            return Ok(true);
        }
        context.alone = rayon::current_num_threads() == 1 || place + 1 == queue.len();
        context.supervision.checkpoint = lock().1.states_of(row, unit);
        context.supervision.observer = Some(progress.begin(job));

        let began = Instant::now();
        let entry = Entry { row, unit, tally: (job.work)(unit, &context)? };
        let (rows, journal) = &mut *lock();
        rows[row].spent += began.elapsed();
        if entry.tally.cut.is_none() {
            progress.finish(job);
            journal.record(&entry)?;
        }
        rows[row].enter(unit, entry.tally);
        Ok(true)
    };
    limits.patiently(|| in_parallel(queue.len(), &work))?;
    drop(progress);

    for Folding { row, spent, .. } in rows.iter().filter(|_| *timings) {
        notice(format!("{:9.2} s  {}", spent.as_secs_f64(), row.scope.title()));
    }
    let halt = limits.halt();
    Ok(rows.into_iter().map(|row| row.finish(halt)).collect())
}

fn restore(rows: &mut [Folding], finished: Vec<Entry>, has_states: bool) -> Result<()> {
    if !finished.is_empty() {
        notice(format!("resuming: {} finished units are kept", finished.len()));
    } else if !has_states {
        notice("note: no finished unit of this search to keep, so it starts from the beginning");
    }
    for Entry { row, unit, tally } in finished {
        let advice = "run without --resume";
        if !rows.get(row).is_some_and(|row| row.awaits(unit)) {
            bail!("the checkpoint lists unit {unit} of row {row} twice or wrongly; {advice}");
        } else if let Some(why) = tally.contradiction() {
            bail!("the checkpoint is damaged: {why}; {advice}");
        }
        rows[row].enter(unit, tally);
    }
    Ok(())
}
