//! The order in which edits are tried, as a value tree for proptest's runner.

use kgroup_core::Judgement;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};

use super::{Edit, Size, graph, rerun, schedule, variables};
use crate::{Protocol, Result, bail, case::Case, limits::Limits};

type Pass = fn(&Protocol, &Case) -> Vec<Edit>;

/// Each pass with the work it may do in all, in the units of [`rerun`]. A million take about a
/// quarter of a second.
const PASSES: [(Pass, usize); 5] = [
    (schedule::cut, 1_000_000),
    (variables::coarse, 1_000_000),
    (graph::edits, 5_000_000),
    (variables::fine, 1_500_000),
    (schedule::edits, 1_000_000),
];

/// The smallest case found that breaks the same claim, and how it does. The result depends on
/// nothing but `case`, unless a limit is reached.
pub(super) fn shrink(protocol: &Protocol, case: &Case, limits: &Limits) -> Result<(Case, String)> {
    let config = Config {
        failure_persistence: None,
        // The tree bounds the work itself, and not by the clock. The maximum means "automatic".
        max_shrink_iters: u32::MAX - 1,
        max_shrink_time: 0,
        ..Config::default()
    };
    let replay = |candidate: Case| match protocol.judge(&candidate) {
        Ok(Judgement { violation: Some(how), .. }) => Err(TestCaseError::fail(how.to_string())),
        _ => Ok(()),
    };
    let (best, size) = (case.clone(), Size::of(protocol, case));
    let at = Cursor { edits: PASSES[0].0(protocol, case), ..Cursor::default() };
    let tree = Shrinker { protocol, limits, best, size, candidate: None, at };
    let smallest = match TestRunner::new(config).run_one(tree, replay) {
        Err(TestError::Fail(_, smallest)) => smallest,
        _ => case.clone(),
    };
    match protocol.judge(&smallest) {
        Ok(Judgement { violation: Some(violation), steps }) => {
            let how = protocol.explained(&smallest, &violation, steps);
            Ok((smallest, how))
        }
        other => bail!(
            "a counterexample to {} does not replay ({}). Unless the rules or the claim are not \
             pure functions, that is a bug in kgroup; please report it with the command and \
             this:\n{}",
            case.claim(),
            other.err().map_or("the claim holds".into(), |error| error.to_string()),
            case.text()
        ),
    }
}

/// Goes round the passes until none makes progress, or all have used up their work.
struct Shrinker<'a> {
    protocol: &'a Protocol,
    limits: &'a Limits,
    best: Case,
    size: Size,
    /// What the runner is looking at, if that is not `best`.
    candidate: Option<Case>,
    at: Cursor,
}

/// How far the passes have come.
#[derive(Default)]
struct Cursor {
    pass: usize,
    edits: Vec<Edit>,
    next_edit: usize,
    drafts: std::vec::IntoIter<Case>,
    work: [usize; PASSES.len()],
    /// The passes begun since the last progress.
    idle: usize,
}

impl Shrinker<'_> {
    fn list_edits(&mut self, from: usize) {
        let ((pass, most), at) = (PASSES[self.at.pass], &mut self.at);
        at.edits =
            if at.work[at.pass] < most { pass(self.protocol, &self.best) } else { Vec::new() };
        (at.next_edit, at.drafts) = (from, Default::default());
    }

    /// Looks for a smaller case that seems to break the claim.
    fn propose(&mut self) -> bool {
        let (protocol, limits) = (self.protocol, self.limits);
        let stop = || limits.halt_overtime().is_some();
        self.candidate = None;
        while self.candidate.is_none() && self.at.idle <= PASSES.len() && !stop() {
            let at = &mut self.at;
            let has_work_left = at.work[at.pass] < PASSES[at.pass].1;
            if let Some(draft) = at.drafts.next().filter(|_| has_work_left) {
                let mended = rerun(protocol, draft, &mut at.work[at.pass], &stop);
                self.candidate = mended.filter(|case| Size::of(protocol, case) < self.size);
            } else if let Some(edit) = at.edits.get(at.next_edit).filter(|_| has_work_left) {
                (at.drafts, at.next_edit) =
                    (edit(protocol, &self.best).into_iter(), at.next_edit + 1);
            } else {
                (at.pass, at.idle) = ((at.pass + 1) % PASSES.len(), at.idle + 1);
                self.list_edits(0);
            }
        }
        self.candidate.is_some()
    }
}

impl ValueTree for Shrinker<'_> {
    type Value = Case;

    fn current(&self) -> Case {
        self.candidate.as_ref().unwrap_or(&self.best).clone()
    }

    /// The current case breaks the claim.
    fn simplify(&mut self) -> bool {
        if let Some(case) = self.candidate.take() {
            // After the graph has changed, edits that failed on the old one deserve another try.
            let from = if case.network == self.best.network { self.at.next_edit - 1 } else { 0 };
            (self.size, self.best, self.at.idle) = (Size::of(self.protocol, &case), case, 0);
            self.list_edits(from);
        }
        self.propose()
    }

    /// It does not.
    fn complicate(&mut self) -> bool {
        self.propose()
    }
}
