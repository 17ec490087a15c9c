//! Entering the results of the shared engines into a tally.

use std::sync::atomic::Ordering::Relaxed;

use kgroup_core::{Fairness, Network, Property, Starts};
use kgroup_search::{Options, Outcome, Supervision, Verdict, search_supervised};

use crate::engine::simulate::{Finding, Sample, Simulation};
use crate::{Case, Checkable, Context, Engine, Result, Spec, Tally};

/// Counts the searches that the worst "steps" leaves out.
pub const UNBOUNDED: &str = "searches in which only fairness bounds the steps";
/// No file can hold such a start. The claim on ranges shows how the rules leave them.
const OUT_OF_RANGE: &str = "the rules led to a start with a variable out of its range";

impl Context<'_> {
    /// The options of a state search under the request's daemon, fairness, engine and limits.
    pub fn search_options(&self) -> Options {
        Options {
            daemon: self.request.search_daemon(),
            fairness: self.request.fairness,
            engine: match self.request.engine {
                Engine::Native | Engine::Symbolic => kgroup_search::Engine::Native,
                Engine::Stateright => kgroup_search::Engine::Stateright,
            },
            parallel: self.alone,
            rounds: !self.request.skip_rounds,
            limits: self.limits.of_search(),
            ..Options::default()
        }
    }

    /// That of the unit's next state search. Two of them may differ only in a parameter that the
    /// algorithm does not tell, so the key also holds the search's place in the unit.
    fn next_supervision(&self, algorithm: &Spec) -> Supervision {
        let mut supervision = self.supervision.clone();
        if let Some(checkpoint) = &mut supervision.checkpoint {
            let name = serde_json::json!(algorithm).to_string();
            #[cfg(feature = "paper")]
            let name = crate::paper::released_key(algorithm).unwrap_or(name);
            checkpoint.key += &format!(" {} {name}", self.searches.fetch_add(1, Relaxed));
        }
        supervision
    }
}

impl Tally {
    /// Searches every schedule from `starts`, and enters the result.
    pub fn search<A: Checkable>(
        &mut self,
        algorithm: &A,
        network: &Network,
        starts: &Starts<A::State>,
        properties: &[Property<A::State>],
        options: &Options,
        context: &Context,
    ) -> Result<Outcome<A::State>> {
        let watch = &context.next_supervision(&algorithm.spec());
        let outcome = search_supervised(algorithm, network, starts, properties, options, watch)?;
        self.add("states", outcome.states);
        self.add("transitions", outcome.transitions);
        outcome.cut_short.inspect(|limit| self.cut(limit.to_string()));
        for (finding, property) in outcome.findings.iter().zip(properties) {
            let claim = finding.name;
            // A claim about terminal configurations says nothing where no execution ends.
            let about_ends = property.goal_is_terminal() && !property.must_reach();
            self.met(claim, if about_ends { finding.goals } else { finding.starts });
            match &finding.verdict {
                Verdict::Holds => {
                    if let Some(rounds) = finding.worst_rounds.filter(|_| finding.starts > 0) {
                        self.claim(claim).time(rounds, &|| property.round_limit(network));
                    }
                }
                Verdict::Incomplete => self.cut("the search did not finish"),
                Verdict::Refused(parts) if options.engine == kgroup_search::Engine::Native => {
                    self.undecided(claim, format!("the engine cannot decide {}", parts.join(", ")))
                }
                Verdict::Refused(_) => self.claim(claim).refused = true,
                Verdict::Violated(run, _) if algorithm.validate(network, &run.start).is_err() => {
                    self.undecided(claim, OUT_OF_RANGE)
                }
                Verdict::Violated(trace, _) => {
                    let schedule = (options.daemon, options.fairness);
                    self.fail(Case::new(algorithm, network, schedule, claim, trace, None));
                }
            }
        }
        Ok(outcome)
    }

    /// Enters the exact worst steps and rounds of a claim that must reach its goal.
    pub fn worst_case<S>(&mut self, finding: &kgroup_search::Finding<S>) {
        self.worst_case_of(finding, "");
    }

    /// The same under names that end in `of`.
    pub(crate) fn worst_case_of<S>(&mut self, finding: &kgroup_search::Finding<S>, of: &str) {
        finding.worst_steps.inspect(|&steps| self.max(&format!("steps{of}"), steps));
        finding.worst_rounds.inspect(|&rounds| self.max(&format!("rounds{of}"), rounds));
        if matches!(finding.verdict, Verdict::Holds) && finding.worst_steps.is_none() {
            self.add(&format!("{UNBOUNDED}{of}"), 1);
        }
    }

    /// Enters one sampled run, which `seed` reproduces.
    pub fn sampled<A: Checkable>(
        &mut self,
        simulation: &Simulation<A>,
        properties: &[Property<A::State>],
        sample: &Sample<A::State>,
        seed: u64,
    ) {
        let Simulation { algorithm, network, daemon, .. } = *simulation;
        self.add("runs", 1);
        self.add("moves", sample.counts.moves);
        self.max("rounds", sample.counts.rounds);
        for (property, finding) in properties.iter().zip(&sample.findings) {
            let claim = property.name();
            match finding {
                Finding::Skipped => {}
                Finding::Held => {
                    self.met(claim, 1);
                    // Any other goal may have been reached long before the run stopped.
                    if property.goal_is_terminal() && property.must_reach() {
                        let bound = || property.round_limit(network);
                        self.claim(claim).time(sample.counts.rounds, &bound);
                    }
                }
                Finding::Unfinished => self.undecided(claim, "a run used up its round budget"),
                Finding::Violated(trace) if algorithm.validate(network, &trace.start).is_err() => {
                    self.undecided(claim, OUT_OF_RANGE)
                }
                Finding::Violated(trace) => {
                    let schedule = (daemon, Fairness::Weak);
                    self.met(claim, 1);
                    self.fail(Case::new(algorithm, network, schedule, claim, trace, Some(seed)));
                }
            }
        }
    }
}
