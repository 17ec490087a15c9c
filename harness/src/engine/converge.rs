//! A run of any algorithm to the goal of one of its claims.

use std::sync::Once;

use kgroup_core::{
    Counts, GoalTracker, Kind, LocalState, Move, Network, Property, Referee, seeded,
};
use serde_json::{Value as Json, json};

use super::course::{Course, End, Origin, Stage, Stream, Watcher};
use super::{Start, rules::Erased, usual_rounds};
use crate::case::{Case, Checkable};
use crate::output::{notice, plain};
use crate::{Exit, Result, bail, limits::Cut};

impl<S: LocalState> End for Vec<S> {
    fn shown(&self, p: usize) -> Option<Json> {
        Some(json!(self[p]))
    }
}

/// Shows the referee only the configurations that may be in the goal.
struct Lookout<'a, S> {
    network: &'a Network,
    referee: Referee<'a, S>,
    tracker: Option<GoalTracker<S>>,
}

impl<S> Watcher<S> for Lookout<'_, S> {
    fn is_over(&mut self, states: &[S], last: &[Move], terminal: bool, counts: Counts) -> bool {
        let Self { network, referee, tracker } = self;
        let may_be_goal = !referee.property().goal_is_terminal()
            && tracker.as_mut().is_none_or(|tracker| tracker(network, states, last));
        if terminal || may_be_goal {
            referee.observe(states, terminal, counts);
        }
        referee.finding().is_some() || referee.is_done() || referee.is_in_goal()
    }

    fn doing(&self) -> String {
        format!("towards {}", self.referee.property().name())
    }
}

impl<A: Checkable> Erased<A> {
    /// `fit` brings states back into their ranges, which may depend on links that are gone.
    pub(crate) fn run_to_goal(
        &self,
        course: &Course,
        origin: Origin,
        fit: &dyn Fn(&mut [A::State]),
    ) -> Result<Stage> {
        let (network, claims) = (course.network, self.0.properties());
        let stated = chosen(&claims, course.claim)?;
        let (claim, name) = (&stated.for_runs(&self.0, course.daemon), stated.name());
        let random = |stream: Stream| self.0.random(network, &mut seeded(stream.of(course.seed)));
        let start = match origin {
            Origin::Fresh(Start::Clean) => self.0.clean(network),
            Origin::Fresh(Start::Random) => random(Stream::Start),
            Origin::Given(states) => self.decoded(network, states)?,
            Origin::Struck(before, damage) => {
                let (mut states, drawn) =
                    (before.end::<Vec<_>>().clone(), random(Stream::Corruption));
                fit(&mut states);
                damage.corrupted.iter().for_each(|&p| states[p] = drawn[p].clone());
                states
            }
        };
        if claim.kind() == Kind::Recurs {
            bail!(
                "{name} is about endless executions, which one run cannot judge; search for it instead"
            );
        } else if !claim.admits(network, &start) {
            bail!("the start does not meet the premise of {name}; choose another start or --claim");
        }
        let opening = course.opening(&self.0, &start);
        let referee = Referee::new(claim, network, &start);
        let mut lookout = Lookout { network, referee, tracker: claim.tracker() };
        let past_bound = claim.round_limit(network).map(|bound| bound.saturating_add(1));
        let usual = past_bound.unwrap_or(usual_rounds(network));
        let (end, counts, cut) = course.follow(&self.0, start, usual, &mut lookout);
        if cut.is_some() {
            lookout.referee.observe(&end, false, counts);
        }
        let mut stage = course.stage(verdict(&lookout.referee, cut), counts, Box::new(end));
        let is_closed = claim.is_closed() && !claim.goal_is_terminal();
        disclaim(&mut stage, name, stated.has_bound() && !claim.has_bound(), is_closed);
        if let (Some(case), Exit::Violated) = (opening, stage.exit) {
            let (algorithm, claim) = (course.spec.clone(), Some(name.into()));
            stage.counterexample = Some(Case { algorithm, claim, ..case });
        }
        Ok(stage)
    }
}

/// The claim of this name, or else the first that has a goal to reach from any start.
fn chosen<'a, S>(claims: &'a [Property<S>], name: Option<&str>) -> Result<&'a Property<S>> {
    let named = claims.iter().filter(|claim| name.is_none_or(|name| claim.name() == name));
    let best = named.min_by_key(|c| (!c.must_reach() || c.kind() == Kind::Recurs, c.has_premise()));
    let Some(best) = best else {
        let known = Vec::from_iter(claims.iter().map(Property::name)).join(", ");
        bail!("there is no claim {}; the claims are {known}", plain(name.unwrap_or("to run to")))
    };
    Ok(best)
}

fn verdict<S>(referee: &Referee<S>, cut: Option<Cut>) -> (Exit, String) {
    let (claim, name) = (referee.property(), referee.property().name());
    let incomplete = |why| (Exit::Incomplete, format!("INCOMPLETE: {why}"));
    match (referee.finding().and_then(|found| found.violation.as_ref()), cut) {
        // The goal may have been taken for reached too early, so its checks mean nothing.
        _ if claim.is_unsettled() => incomplete(format!(
            "the condition of {name} was met, but too many executions follow to tell whether it \
             can fail again; to stop there, state the claim with `reaches`"
        )),
        (Some(how), _) => (Exit::Violated, format!("VIOLATED: {name}: {}", plain(how))),
        (_, None) if claim.must_reach() => (Exit::Held, format!("reached the goal of {name}")),
        (_, None) => (Exit::Held, format!("{name} held to the end of the run")),
        (_, Some(cut @ Cut::Rounds(_))) if !claim.must_reach() && !claim.goal_is_terminal() => {
            (Exit::Held, format!("{name} held until {cut}"))
        }
        (_, Some(cut)) => incomplete(format!("{name} was open when {cut}")),
    }
}

/// Names the claim, and the parts of it that a run cannot judge.
fn disclaim(stage: &mut Stage, name: &str, is_expectation: bool, is_closed: bool) {
    if is_expectation {
        stage.result += "; its bound is on an expectation, which one run cannot judge";
        stage.keys["result"] = json!(stage.result);
    }
    let parts = [is_expectation.then_some("within"), is_closed.then_some("closed")];
    let unjudged = Vec::from_iter(parts.into_iter().flatten());
    if !unjudged.is_empty() {
        // A study makes many runs.
        static SAID: Once = Once::new();
        let parts = unjudged.join("` and `");
        SAID.call_once(|| {
            notice(format!("note: runs do not check `{parts}` of {name}; a search does"))
        });
    }
    (stage.keys["not_checked"], stage.keys["claim"]) = (json!(unjudged), json!(name));
}
