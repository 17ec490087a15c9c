//! The rows that were planned when version 1 was written. A digest of them, wording included, is
//! all that ties such a checkpoint to its command, so nothing here or in `plan.json` may change.

use kgroup_model::{Fairness, grouping::Switch};
use kgroup_properties::classics::{K_STATE, THREE_STATE, UNISON};
use kgroup_properties::{graphs, grouping::WHOLE, waves::is_first_of_its_shape};

use crate::params::{MODULUS, Params};
use crate::plan::{Coverage, Engine, Request, Scope};

const SEARCH: &str = "state search";

/// What a row had at every size. Where it names no graphs or schedules, the request decided.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    part: String,
    method: String,
    /// The greatest, without `--deep` and with it.
    sizes: Option<(usize, usize)>,
    graphs: Option<Coverage>,
    schedules: Option<Coverage>,
    starts: Coverage,
    bounds: String,
    claims: String,
}

/// Each with its number of units.
pub(super) fn rows(request: &Request) -> Vec<(Scope, u64)> {
    let table: Vec<Row> = serde_json::from_str(include_str!("plan.json")).expect("it is tested");
    let mut rows = Vec::new();
    for row in table.iter().filter(|row| row.applies(request)) {
        for mut scope in row.sizes(request).into_iter().map(|n| row.scope(request, n)) {
            let units = fill_in(&mut scope, request);
            let is_sound = request.fairness == Fairness::Weak || !scope.schedules.is_sampled();
            rows.extend(
                (is_sound && units > 0 && !scope.claims.is_empty()).then_some((scope, units)),
            );
        }
    }
    rows.sort_by_key(|(scope, _)| scope.n);
    rows
}

fn every_schedule(request: &Request, usual: &str) -> Coverage {
    let daemon = request.daemon.map_or(usual, |given| given.name());
    let fair = if request.fairness == Fairness::Weak { " weakly fair" } else { "" };
    Coverage::all(format!("every{fair} schedule of the {daemon} daemon"))
}

impl Row {
    fn applies(&self, request: &Request) -> bool {
        let part = self.part.split('/').next().unwrap_or_default();
        let suits_stateright = self.method == SEARCH && part != "layers";
        (part == "all-starts") != (request.algorithm == WHOLE)
            && (request.parts.is_empty() || request.parts.iter().any(|name| name == part))
            && (request.engine == Engine::Native || suits_stateright)
            && (part != "sat" || request.given.is_none())
            && (self.part != "waves/spinning" || request.as_printed().contains(Switch::StarvedWave))
    }

    fn sizes(&self, request: &Request) -> Vec<usize> {
        let (usual, deep) = match (self.part.as_str(), request.networks.len()) {
            ("clean-schedules", 1..) if !request.parts.is_empty() => (16, 16),
            ("clean-schedules", 1) => (4, 4),
            ("iterations", _) if request.given.is_some() => (8, 8),
            _ => self.sizes.unwrap_or((usize::MAX, usize::MAX)),
        };
        request.sizes(usual, deep)
    }

    fn scope(&self, request: &Request, n: usize) -> Scope {
        let graphs = self.graphs.clone().unwrap_or(match request.given {
            None => Coverage::all("every labelled connected graph"),
            Some(_) => Coverage::only("the given graphs"),
        });
        let schedules = self.schedules.clone().unwrap_or(match request.daemon {
            _ if !self.starts.is_sampled() => every_schedule(request, "distributed"),
            Some(daemon) => Coverage::sampled(format!("fair schedules of the {daemon} daemon")),
            None => Coverage::sampled("fair schedules of the four daemons in turn"),
        });
        let claims =
            self.claims.split(' ').filter(|it| request.wants(it)).map(Into::into).collect();
        let [part, method, bounds] = [&self.part, &self.method, &self.bounds].map(String::clone);
        Scope { part, n, method, graphs, starts: self.starts.clone(), schedules, bounds, claims }
    }
}

/// Adds the words that depended on the request, and gives the number of units.
fn fill_in(scope: &mut Scope, request: &Request) -> u64 {
    let (n, deep, is_given) = (scope.n, request.deep, request.given.is_some());
    let (graphs, ks) = (request.graphs(n).numbers(), request.ks(n).count() as u64);
    match scope.part.as_str() {
        "all-starts" => classic(scope, request, graphs),
        "sampled" => {
            let fewest = if deep { 4 } else { 1 + u64::from(n <= 6 || request.k().is_some()) };
            let budget = if deep { 200_000 } else { 16_000 };
            let runs = (budget / (graphs * ks) / (n as u64).pow(2).div_ceil(64)).max(fewest);
            if runs == 1 {
                scope.starts.of = "one for each graph and k, clean and random in turn".into();
            }
            let chunk = (512 / runs).clamp(1, (graphs / 32).max(1));
            if chunk == 1 { graphs * ks } else { graphs.div_ceil(chunk) }
        }
        "clean-schedules" if n >= 4 && request.k().is_none() && request.parts.is_empty() => {
            scope.bounds = "k = 1 only".into();
            graphs
        }
        "tree/depth" => graphs,
        "tree/election" | "tree/both" => graphs * (n as u64 + 1),
        "tree/sampled" | "waves/sampled" => {
            let runs = (if deep { 200_000 } else { 4_000 } / graphs).max(4);
            graphs.div_ceil((2_000 / runs).max(1))
        }
        "waves" | "waves/busy" | "waves/spinning" if is_given => graphs * scope.claims.len() as u64,
        "waves" | "waves/busy" | "waves/spinning" => {
            scope.graphs.of = "every graph with every rooted BFS tree, up to isomorphism".into();
            (graphs::connected(n).filter(is_first_of_its_shape).count() * scope.claims.len()) as u64
        }
        "layers/reads" => u64::from(n == request.n),
        "layers/init" | "layers/merge" => {
            scope.graphs = Coverage::sampled(match (is_given, request.k()) {
                (false, None) => "graphs and k at random",
                (false, Some(_)) => "graphs at random",
                (true, None) => "the given graphs, and k at random",
                (true, Some(_)) => "the given graphs",
            });
            if deep { 100 } else { 4 }
        }
        "iterations" => {
            if n > 5 && !deep {
                scope.starts.of += " if a stamp is possible, else none";
            }
            if n > 4 + usize::from(deep) {
                scope.bounds += "; one iteration stands for those that differ from it by a renaming \
                    that keeps the order of the leaders and within each group, or by a k that no \
                    distance exceeds";
            }
            graphs.div_ceil(if is_given { 1 } else { 64 })
        }
        "sat/init" => ks,
        // Each partition with each choice of leaders, and one split for the rest.
        _ if scope.method == "SAT" => ks * ([3, 10, 41, 196, 1057][n - 2] + 1),
        _ => graphs * ks,
    }
}

fn classic(scope: &mut Scope, request: &Request, graphs: u64) -> u64 {
    let name = request.algorithm.as_str();
    scope.bounds += match (name, request.spec().value(MODULUS)) {
        (K_STATE, None) => "K = n",
        (UNISON, None) => "period 2D - 1, or 2 if that is less",
        _ => "",
    };
    if name == UNISON {
        scope.schedules = every_schedule(request, "synchronous");
    } else if [K_STATE, THREE_STATE].contains(&name) && request.given.is_none() {
        scope.graphs = Coverage::only("the ring");
        return 1;
    }
    graphs.div_ceil((graphs / 4096).max(1))
}
