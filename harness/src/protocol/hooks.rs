//! Where an algorithm can bring knowledge of its own. Without it, each job is done in a general way.

use std::sync::Arc;

use kgroup_core::{Id, Network};
use serde_json::Value as Json;

use crate::engine::course::{Course, Origin, Stage};
use crate::plan::{Campaign, Earlier};
use crate::{Case, Identity, Job, Protocol, Request, Result, Scope, Spec, Wording, picture::Look};

type Fuzzer = fn(&Protocol, &Request, u64) -> Result<Campaign>;
type OutsideGoal = fn(&Case, &[Json]) -> Option<String>;
type ParamsInForce = fn(&Spec, &Network) -> Vec<(String, String)>;

#[derive(Clone, Default)]
pub struct Hooks {
    pub planner: Option<Arc<dyn Planner>>,
    /// Plans so many cases of `fuzz`.
    pub fuzzer: Option<Fuzzer>,
    pub runner: Option<Arc<dyn Runner>>,
    pub shrink_hints: Option<Arc<dyn ShrinkHints>>,
    pub replay_hints: Option<Arc<dyn ReplayHints>>,
    /// Identifies the rules. By default the program's own file does.
    pub fingerprint: Option<fn(&Spec) -> String>,
    /// Identifies the claims and all the code that can change a result, likewise.
    pub claims_fingerprint: Option<fn() -> String>,
    /// Refuses parameters, as the user gave them, that make no sense for the command named.
    pub check_params: Option<fn(&str, &Spec) -> Result<()>>,
    /// The part of a case's goal that these states miss.
    pub outside_goal: Option<OutsideGoal>,
    /// If the library has a file of its name: what that file calls each of its parameters.
    pub params_in_file: &'static [(&'static str, &'static str)],
    /// The values that the algorithm works out for its parameters on a network.
    pub params_in_force: Option<ParamsInForce>,
    /// What the names of its files begin with, if not its own name.
    pub file_prefix: Option<fn(&Spec) -> Option<&'static str>>,
    /// The commands whose `--algorithm` takes it, if not all.
    pub commands: Option<&'static [&'static str]>,
    /// Whether it also builds the algorithms that files name and no other protocol does.
    pub is_fallback: bool,
    pub past: Option<Past>,
}

/// How to read what earlier releases wrote.
#[derive(Clone, Copy)]
pub struct Past {
    /// The claims that rows have gained since the release of format version 2.
    pub added_claims: &'static [&'static str],
    /// Adds to a regression file of version 1 what it leaves unsaid.
    pub migrate: fn(Case) -> Case,
    /// The digest of a plan in version 1.
    pub digest: fn(&Request, &[(&Scope, u64)]) -> String,
    pub earlier: fn(&Request) -> Earlier,
}

/// Plans a search.
pub trait Planner: Send + Sync {
    /// The names that `--part` takes.
    fn parts(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// The jobs for `request`, smallest first.
    fn jobs(&self, request: &Request) -> Result<Vec<Job>>;
    /// `identity` is that of the report, if there is one and it has one.
    fn wording(&self, request: &Request, identity: Option<&Identity>) -> Wording;
}

/// Makes and measures the executions of `run` and `study`.
pub trait Runner: Send + Sync {
    /// How many false identifiers random states on `n` processes draw from.
    fn false_ids(&self, n: usize) -> usize;
    /// Refuses a run that cannot be made, before any work.
    fn admit(&self, course: &Course) -> Result<()>;
    fn converge(&self, course: &Course, origin: Origin) -> Result<Stage>;
    /// What a study records of a run besides its length.
    fn columns(&self, course: &Course, stage: &Stage) -> Vec<(&'static str, Option<u64>)>;
}

/// A smaller network, and what its processes and identifiers were before. Their order is unchanged.
pub struct Renaming {
    pub network: Network,
    pub old_processes: Vec<usize>,
    pub old_ids: Vec<Id>,
}

impl Renaming {
    /// What an identifier has become, unless it has gone.
    pub fn id(&self, old: Id) -> Option<Id> {
        self.old_ids.binary_search(&old).ok().map(|id| id as Id)
    }
}

/// Keeps states meaningful while a counterexample shrinks.
pub trait ShrinkHints: Send + Sync {
    /// The states of the processes that remain.
    fn carry(&self, spec: &Spec, renaming: &Renaming, old: &[Json]) -> Vec<Json>;
    /// Other starts worth trying in place of the one that was carried over.
    fn starts(&self, draft: &Case) -> Vec<Vec<Json>>;
    /// Drops from a start what some of its values, now clean, have left without meaning.
    fn tidy(&self, spec: &Spec, start: &mut [Json]);
}

/// Tells a replay in the algorithm's own terms.
pub trait ReplayHints: Send + Sync {
    fn look(&self, spec: &Spec) -> Look;
    /// What stands in the heading in place of the parameters.
    fn facts(&self, spec: &Spec) -> Vec<(String, String)>;
    /// The claim in words, and why it fails.
    fn remarks(&self, case: &Case) -> Vec<String>;
    fn inspector(&self, case: &Case) -> Option<Box<dyn Inspector>>;
}

/// Follows a replay, and says what is amiss at each process.
pub trait Inspector {
    fn update(&mut self, p: usize, state: &Json) -> Result<()>;
    fn faults(&self, p: usize) -> Vec<String>;
}
