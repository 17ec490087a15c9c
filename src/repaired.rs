//! The start of a case under the repaired rules.

use kgroup_harness::protocol::{Registry, ShrinkHints};
use kgroup_harness::replay::{Replay, Replayed};
use kgroup_harness::{Result, bail, case::Case, engine::machine::Status, output::counted};
use kgroup_properties::waves::{COUNTING, SPINNING, exact};
use kgroup_properties::{catalog::Name, grouping::WHOLE, grouping::bounds};

use crate::params::{self, AS_PRINTED, K};
use crate::shrink_hints::GroupingHints;

/// Runs the start of `original` under the repaired rules: its schedule for as long as that can
/// be followed, and then a fair random one from `seed`, to the end.
///
/// If the start no longer meets the premise of the claim, the whole of k-grouping is run from
/// it instead, and judged on legitimacy. The run is given up after `max_rounds`, by default just
/// past the limit of `round-bound`.
pub(crate) fn replay(
    registry: &Registry,
    original: &Case,
    seed: u64,
    max_rounds: Option<u64>,
) -> Result<Replay> {
    let (name, k) = (original.algorithm.name.as_str(), original.algorithm.get::<Option<u32>>(K)?);
    if k.is_none() && ![COUNTING, SPINNING, exact::SPINNING].contains(&name) {
        bail!("--repaired does not apply to {name}, which has no repairs");
    }
    let protocol = registry.of(original)?;
    protocol.judge(original)?;
    let mut case = Case { round_limit: None, fingerprint: None, ..original.clone() };
    case.algorithm.params.insert(AS_PRINTED.into(), serde_json::json!([]));
    GroupingHints.tidy(&case.algorithm, &mut case.start);
    let mut remarks = vec![match params::printed(&original.algorithm) {
        printed if printed.is_empty() => "The file uses the repaired rules already.".into(),
        printed => format!("The file has {printed} as printed; this run has every repair."),
    }];
    if case.start != original.start {
        remarks.push("Array entries outside the domains are dropped from the start.".into());
    }

    // A random schedule could escape from a livelock that the repairs have not cured.
    if let Ok(replay @ Replay { verdict: Replayed::Violated(..), .. }) =
        Replay::of(protocol, case.clone())
    {
        return Ok(Replay { remarks, ..replay });
    }

    let mut schedule = [std::mem::take(&mut case.steps), std::mem::take(&mut case.cycle)].concat();
    if k.is_some() && !registry.of(&case)?.drive(&case, |run| Ok(run.meets_premise()))? {
        remarks.push(format!(
            "Under the repaired rules the start does not meet the premise of {}, so it is no \
                 counterexample. The whole algorithm runs from it instead, and must end in a \
                 legitimate configuration.",
            case.claim()
        ));
        case.algorithm.name = WHOLE.into();
        case.claim = Some(Name::Legitimacy.text().into());
        schedule.clear();
    }

    let network = &case.network;
    // One round more lets a claim about this very bound be seen to fail.
    let limit = max_rounds
        .unwrap_or_else(|| bounds::rounds(network.n(), network.diameter(), k.unwrap_or(1)) + 1);
    let (followed, steps) = registry.of(&case)?.drive(&case, |run| {
        Ok(run.go_on((case.daemon, seed), &schedule, |run| {
            run.status() != Status::Violated
                && !(run.between_rounds() && run.counts().rounds >= limit)
        }))
    })?;
    if !schedule.is_empty() {
        let all = counted(schedule.len() as u64, "step");
        remarks.push(format!("It follows {followed} of the file's {all}."));
    }
    if followed < steps.len() {
        let (first, daemon) = (followed + 1, case.daemon);
        remarks.push(format!(
            "From step {first} a fair {daemon} daemon chooses at random, with seed {seed}."
        ));
    }

    let mut replay = Replay::of(registry.of(&case)?, Case { steps, seed: Some(seed), ..case })?;
    if !replay.terminal && matches!(replay.verdict, Replayed::Unbroken | Replayed::Recording) {
        replay.verdict = Replayed::Undecided(replay.counts.rounds);
    }
    Ok(Replay { remarks, ..replay })
}
