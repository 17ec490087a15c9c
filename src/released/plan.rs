//! The rows that were planned when version 1 was written. A digest of them, wording included, is
//! all that ties such a checkpoint to its command, so nothing here may change.

use kgroup_model::{Fairness, grouping::Switch};
use kgroup_properties::classics::{K_STATE, THREE_STATE, UNISON};
use kgroup_properties::{grouping::WHOLE, waves::is_first_of_its_shape};

use crate::params::Params;
use crate::plan::{Coverage, Engine, Request, Scope};

type Row = (Scope, u64);

const ANY: usize = usize::MAX;
const SEARCH: &str = "state search";
const THEOREM_2: &str = "silence legitimacy group-count round-bound";
const UP_TO_3: &str = "up to 3 false identifiers; levels and depths start at n or less";
const EACH_POSITION: &str = "one false identifier, in each position";

/// One size of one request.
struct At<'a>(&'a Request, usize);

pub(super) fn rows(request: &Request) -> Vec<Row> {
    let (native, mut rows) = (request.engine == Engine::Native, Vec::new());
    let mut add = |part: &str, applies: bool, (usual, deep), row: &dyn Fn(At) -> Vec<Row>| {
        if applies && (request.parts.is_empty() || request.parts.iter().any(|name| name == part)) {
            rows.extend(request.sizes(usual, deep).into_iter().flat_map(|n| row(At(request, n))));
        }
    };
    let whole = request.algorithm == WHOLE;
    add("", !whole, (ANY, ANY), &|at| vec![at.classic()]);
    add("sampled", whole && native, (ANY, ANY), &|at| vec![at.sampled()]);
    let clean = match request.networks.len() {
        1.. if !request.parts.is_empty() => (16, 16),
        1 => (4, 4),
        _ => (3, 4),
    };
    add("clean-schedules", whole, clean, &|at| vec![at.clean()]);
    add("corruptions", whole, (2, 2), &|at| vec![at.corruptions()]);
    for (layer, sizes) in [("election", (3, 3)), ("depth", (3, 4)), ("both", (2, 2))] {
        add("tree", whole, sizes, &|at| vec![at.tree(layer)]);
    }
    add("tree", whole && native, (5, 6), &|at| vec![at.samples("tree/sampled", "spanning-tree")]);
    let spins = request.as_printed().contains(Switch::StarvedWave);
    for (row, applies, usual) in [("", true, 3), ("/busy", true, 3), ("/spinning", spins, 4)] {
        add("waves", whole && applies, (usual, 4), &|at| vec![at.waves(row)]);
    }
    add("waves", whole && native, (5, 6), &|at| vec![at.samples("waves/sampled", "theorem-1")]);
    add("layers", whole && native, (ANY, ANY), &|at| at.reads());
    add("layers", whole && native, (4, 5), &|at| at.layers());
    add("layers", whole && native, (13, 13), &|at| at.init_and_merge());
    let most = if request.given.is_some() { 8 } else { 6 };
    add("iterations", whole && native, (most, most), &|at| vec![at.iterations()]);
    for (name, usual, claims) in [
        ("init", 4, "lemma-12"),
        ("error-free", 4, "lemma-13 lemma-14"),
        ("merge-distances", 4, "lemma-15"),
        ("copy", 4, "lemma-16 lemma-18 lemma-19 lemma-20"),
        ("terminal", 5, "lemma-21 legitimacy"),
    ] {
        let applies = whole && native && request.given.is_none();
        add("sat", applies, (usual, usual + 1), &|at| vec![at.sat(name, claims)]);
    }
    let is_fair = request.fairness == Fairness::Weak;
    rows.retain(|(scope, units)| {
        !scope.claims.is_empty() && *units > 0 && (is_fair || !scope.schedules.is_sampled())
    });
    rows.sort_by_key(|(scope, _)| scope.n);
    rows
}

impl At<'_> {
    fn graphs(&self) -> u64 {
        self.0.graphs(self.1).numbers()
    }

    fn ks(&self) -> u64 {
        self.0.ks(self.1).count() as u64
    }

    fn every_schedule(&self, daemon: &str) -> Coverage {
        let daemon = self.0.daemon.map_or(daemon, |given| given.name());
        let fair = if self.0.fairness == Fairness::Weak { " weakly fair" } else { "" };
        Coverage::all(format!("every{fair} schedule of the {daemon} daemon"))
    }

    fn scope(&self, part: &str, how: &str, starts: Coverage, bounds: &str, claims: &str) -> Scope {
        let graphs = match self.0.given {
            None => Coverage::all("every labelled connected graph"),
            Some(_) => Coverage::only("the given graphs"),
        };
        let schedules = match (starts.is_sampled(), self.0.daemon) {
            (false, _) => self.every_schedule("distributed"),
            (_, Some(one)) => Coverage::sampled(format!("fair schedules of the {one} daemon")),
            (_, None) => Coverage::sampled("fair schedules of the four daemons in turn"),
        };
        let claims = claims.split(' ').filter(|name| self.0.wants(name)).map(Into::into).collect();
        let (part, method, bounds) = (part.into(), how.into(), bounds.into());
        Scope { part, n: self.1, method, graphs, starts, schedules, bounds, claims }
    }

    fn classic(&self) -> Row {
        let name = self.0.algorithm.as_str();
        let bounds = match (name, self.0.spec().value(crate::params::MODULUS)) {
            (K_STATE, None) => "K = n",
            (UNISON, None) => "period 2D - 1, or 2 if that is less",
            _ => "",
        };
        let starts = Coverage::all("every configuration");
        let mut scope = self.scope("all-starts", SEARCH, starts, bounds, "stabilization");
        if name == UNISON {
            scope.schedules = self.every_schedule("synchronous");
        } else if [K_STATE, THREE_STATE].contains(&name) && self.0.given.is_none() {
            return (Scope { graphs: Coverage::only("the ring"), ..scope }, 1);
        }
        (scope, self.graphs().div_ceil((self.graphs() / 4096).max(1)))
    }

    fn sampled(&self) -> Row {
        let (Self(request, n), graphs) = (self, self.graphs());
        let budget = if request.deep { 200_000 } else { 16_000 };
        let fewest = if request.deep { 4 } else { 1 + u64::from(*n <= 6 || request.k().is_some()) };
        let runs = (budget / (graphs * self.ks()) / (*n as u64).pow(2).div_ceil(64)).max(fewest);
        let starts = Coverage::sampled(match runs {
            1 => "one for each graph and k, clean and random in turn",
            _ => "the clean start and at least one random start, for each graph and k",
        });
        let scope =
            self.scope("sampled", "simulation", starts, UP_TO_3, &format!("{THEOREM_2} space"));
        match (512 / runs).clamp(1, (graphs / 32).max(1)) {
            1 => (scope, graphs * self.ks()),
            chunk => (scope, graphs.div_ceil(chunk)),
        }
    }

    fn clean(&self) -> Row {
        let one_k = self.1 >= 4 && self.0.k().is_none() && self.0.parts.is_empty();
        let (bounds, ks) = if one_k { ("k = 1 only", 1) } else { ("", self.ks()) };
        let starts = Coverage::only("the clean start");
        (self.scope("clean-schedules", SEARCH, starts, bounds, THEOREM_2), self.graphs() * ks)
    }

    fn corruptions(&self) -> Row {
        let starts = Coverage::all("every one-variable corruption of the end of a clean run");
        let bounds = format!("{EACH_POSITION}; levels and depths start at n or less");
        let claims = format!("{THEOREM_2} space");
        (self.scope("corruptions", SEARCH, starts, &bounds, &claims), self.graphs() * self.ks())
    }

    fn tree(&self, layer: &str) -> Row {
        let (places, bounds) = match layer {
            "election" => (self.1 + 1, format!("{EACH_POSITION}; levels start at 2 or less")),
            "depth" => (1, "any finished election; depths start at n or less".into()),
            _ => (self.1 + 1, format!("{EACH_POSITION}; levels and depths start at 2 or less")),
        };
        let (part, starts) = (format!("tree/{layer}"), Coverage::all("every configuration"));
        (self.scope(&part, SEARCH, starts, &bounds, "spanning-tree"), self.graphs() * places as u64)
    }

    fn samples(&self, part: &str, claim: &str) -> Row {
        let runs = (if self.0.deep { 200_000 } else { 4_000 } / self.graphs()).max(4);
        let starts = Coverage::sampled("random ones, tree variables included");
        let units = self.graphs().div_ceil((2_000 / runs).max(1));
        (self.scope(part, "simulation", starts, UP_TO_3, claim), units)
    }

    fn waves(&self, row: &str) -> Row {
        let all = "lemma-1 lemma-2 lemma-3 lemma-5 lemma-6 lemma-7 lemma-8 lemma-9 lemma-10 \
            lemma-11 lemma-4 theorem-1";
        let (starts, bounds, claims) = match row {
            "" => (
                Coverage::all("every colour, mode, reset flag and value of the toy"),
                "a finished tree; a toy A, E and P with three values",
                all,
            ),
            "/busy" => (
                Coverage::only("one mode, any colour at the root, and one colour elsewhere"),
                "a finished tree; a toy A that takes 24 moves at each process",
                all,
            ),
            _ => (
                Coverage::only("the clean start"),
                "a toy A that ends only if every process gets its turn",
                "theorem-1",
            ),
        };
        let mut scope = self.scope(&format!("waves{row}"), SEARCH, starts, bounds, claims);
        let mut graphs = self.graphs();
        if self.0.given.is_none() {
            scope.graphs =
                Coverage::all("every graph with every rooted BFS tree, up to isomorphism");
            let all = kgroup_properties::graphs::connected(self.1);
            graphs = all.filter(is_first_of_its_shape).count() as u64;
        }
        let units = graphs * scope.claims.len() as u64;
        (scope, units)
    }

    fn reads(&self) -> Vec<Row> {
        let any = || Coverage::all("any");
        let bounds = "none: the rules check every read against what they declare";
        let scope = self.scope("layers/reads", "declared reads", any(), bounds, "layering");
        let row = (Scope { graphs: any(), schedules: any(), ..scope }, 1);
        Vec::from_iter((self.1 == self.0.n).then_some(row))
    }

    fn layers(&self) -> Vec<Row> {
        let bounds = "one false identifier, below the real ones; earlier layers are settled, for \
            Merge on every error-free partition and choice of stamps between near groups, with \
            least leaders and no prior group; entries that answer every probe alike share one \
            search, which is counted for each";
        let (init, merge, both) = ("lemma-12", "lemma-17", "lemma-12 lemma-17");
        let kinds = "domain height init-group share min distance stamp-distance local".split(' ');
        let row = |(kind, lemmas)| {
            let starts = Coverage::all("every value of one entry of one layer at a time");
            let (part, claims) = (format!("layers/{kind}"), format!("{lemmas} unique-result"));
            (self.scope(&part, SEARCH, starts, bounds, &claims), self.graphs() * self.ks())
        };
        kinds.zip([init, init, init, both, merge, both, merge, both]).map(row).collect()
    }

    fn init_and_merge(&self) -> Vec<Row> {
        let graphs = match (&self.0.given, self.0.k()) {
            (None, None) => "graphs and k at random",
            (None, Some(_)) => "graphs at random",
            (Some(_), None) => "the given graphs, and k at random",
            (Some(_), Some(_)) => "the given graphs",
        };
        let row = |(part, starts, claims)| {
            let bounds = "the tree is built; up to 3 false identifiers";
            let mut scope =
                self.scope(part, "simulation", Coverage::sampled(starts), bounds, claims);
            scope.graphs = Coverage::sampled(graphs);
            scope.schedules = Coverage::sampled("a daemon at random");
            (scope, if self.0.deep { 100 } else { 4 })
        };
        let later = "random outputs, after Init and some iterations";
        let init = ("layers/init", "random values", "lemma-12 unique-result");
        [init, ("layers/merge", later, "lemma-17 unique-result")].map(row).into()
    }

    fn iterations(&self) -> Row {
        let Self(request, n) = *self;
        let unless = if n <= 5 || request.deep { "" } else { " if a stamp is possible, else none" };
        let starts = Coverage::all(format!(
            "every error-free partition, choice of leaders and of stamps between near groups, \
             with every choice of prior groups{unless}"
        ));
        let mut bounds = String::from(
            "the tree is built; no false identifier; no stamp against a group that is not near; \
             a group is prior as a whole or not at all",
        );
        if n > 4 + usize::from(request.deep) {
            bounds += "; one iteration stands for those that differ from it by a renaming that \
                keeps the order of the leaders and within each group, or by a k that no distance \
                exceeds";
        }
        let claims = "lemma-13 lemma-14 lemma-15 lemma-16 lemma-18 lemma-19 lemma-20 lemma-21 \
            lemma-22 potential";
        let mut scope = self.scope("iterations", "enumeration", starts, &bounds, claims);
        scope.schedules = Coverage::only("one, layer by layer; by unique-result all end alike");
        (scope, self.graphs().div_ceil(if request.given.is_some() { 1 } else { 64 }))
    }

    fn sat(&self, name: &str, claims: &str) -> Row {
        let terminal = "; terminal configurations lie in Cgoal (Theorem 1)";
        let bounds = format!(
            "the finished BFS tree of the least identifier; n + 1 false identifiers, one below, \
             one above and one between each two real ones{}",
            if name == "terminal" { terminal } else { "" }
        );
        let starts = Coverage::all("every value of every variable of Init and Merge");
        let mut scope = self.scope(&format!("sat/{name}"), "SAT", starts, &bounds, claims);
        scope.schedules = Coverage::all("any schedule, as the claim is about one configuration");
        // Each partition with each choice of leaders, and one split for the rest.
        let splits = if name == "init" { 1 } else { [3, 10, 41, 196, 1057][self.1 - 2] + 1 };
        (scope, self.ks() * splits)
    }
}
