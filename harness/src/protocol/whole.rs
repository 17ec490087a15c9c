//! A setup as the engines take it.

use std::sync::Arc;

use kgroup_core::{
    Action, Algorithm, Daemon, Fairness, Incremental, Kind, Network, Odds, Property, Rng, Starts,
    View, seeded, strategies,
};
use kgroup_search::{Engine, Options};
use rand::Rng as _;
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::{
    instance::{Instance, Piece},
    near,
    setup::{Setup, States, Typed},
    space::{Draw, Space, distance, with_fields_that_fit},
    unlisted,
};
use crate::{
    case::{Checkable, Spec, encode},
    engine::{
        course::{Course, Origin, Stage},
        rules::Erased,
        simulate::{Finding, Simulation},
        usual_rounds,
    },
    error::{Error, Result, bail},
    plan::{Context, Coverage, Request, Tally, costs::Costs},
};

impl<A: Algorithm> From<Setup<A>> for Instance {
    fn from(setup: Setup<A>) -> Self {
        let all = Arc::new(Erased(Whole(setup)));
        Self {
            pieces: vec![Piece { rules: all.clone(), tools: Some(all.clone()), space: Some(all) }],
        }
    }
}

#[derive(Clone)]
struct Whole<A: Algorithm>(Setup<A>);

impl<A: Algorithm> Whole<A> {
    /// To the processes, a message that is lost is one that was never sent. So the native search
    /// leaves losses out, and a link that moves for ever then delivers, as fairness asks.
    fn without_losses(
        &self,
        options: &Options,
        claims: &[Property<A::State>],
        tally: &mut Tally,
    ) -> Option<Self> {
        let rules = self.0.lossless.clone().filter(|_| options.engine == Engine::Native)?;
        let obstacles = [
            (options.fairness != Fairness::Weak, "without fairness"),
            (options.daemon == Daemon::Synchronous, "under the synchronous daemon"),
            (rules.is_randomized(), "with draws"),
        ];
        if let Some((_, when)) = obstacles.iter().find(|obstacle| obstacle.0) {
            let why = format!("the search leaves out lost messages, which can matter {when}");
            claims.iter().for_each(|claim| tally.undecided(claim.name(), &why));
        }
        Some(Self(Setup { rules, ..self.0.clone() }))
    }
}

impl<A: Algorithm> Algorithm for Whole<A> {
    type State = A::State;

    fn labels(&self) -> Vec<String> {
        self.0.rules.labels()
    }

    #[inline]
    fn enabled(&self, v: View<A::State>) -> Option<Action> {
        self.0.rules.enabled(v)
    }

    #[inline]
    fn outcomes(&self, v: View<A::State>, action: Action) -> usize {
        self.0.rules.outcomes(v, action)
    }

    #[inline]
    fn execute(&self, v: View<A::State>, action: Action, outcome: usize) -> A::State {
        self.0.rules.execute(v, action, outcome)
    }

    #[inline]
    fn action_of(&self, v: View<A::State>, action: Action, outcome: usize) -> Action {
        self.0.rules.action_of(v, action, outcome)
    }

    fn is_randomized(&self) -> bool {
        self.0.rules.is_randomized()
    }

    fn odds(&self, v: View<A::State>, action: Action) -> Odds {
        self.0.rules.odds(v, action)
    }

    fn is_turn(&self, action: Action) -> bool {
        self.0.rules.is_turn(action)
    }

    fn actors(&self) -> Option<&dyn kgroup_core::Actors<A::State>> {
        self.0.rules.actors()
    }

    fn incremental(&self) -> impl Incremental<State = A::State> + use<A> {
        self.0.rules.incremental()
    }
}

impl<A: Algorithm> Checkable for Whole<A> {
    /// Only the name: whoever built the setup adds the parameters to the cases that come of it.
    fn spec(&self) -> Spec {
        Spec::new(&self.0.name)
    }

    fn properties(&self) -> Vec<Property<A::State>> {
        self.0.claims.clone()
    }

    fn clean(&self, _: &Network) -> Vec<A::State> {
        self.0.clean.clone()
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<A::State> {
        (0..self.0.clean.len()).map(|p| self.random_at(network, p, rng)).collect()
    }

    fn validate(&self, network: &Network, states: &[A::State]) -> std::result::Result<(), String> {
        (0..network.n()).try_for_each(|p| self.validate_at(network, p, &states[p]))
    }

    fn decode(&self, p: usize, state: &Json) -> std::result::Result<A::State, String> {
        let own = self.0.types().and_then(|types| types.decode(p, state));
        own.unwrap_or_else(|| A::State::deserialize(state).map_err(|why| why.to_string()))
    }

    fn list_at(&self, network: &Network, p: usize) -> Option<Vec<A::State>> {
        self.0.list(network, p)
    }

    fn random_at(&self, _: &Network, p: usize, rng: &mut Rng) -> A::State {
        match &self.0.states {
            States::Listed(lists) => lists[p][rng.random_range(0..lists[p].len())].clone(),
            States::Typed(states) => states.random(p, rng),
            States::Drawn(each, _) => strategies::draw(&each[p], rng.random()),
        }
    }

    fn validate_at(
        &self,
        network: &Network,
        p: usize,
        state: &A::State,
    ) -> std::result::Result<(), String> {
        let refusal = || format!("{}: {state:?} is out of range", network.title(p));
        self.0.may_start(p, state).then_some(()).ok_or_else(refusal)
    }

    fn heard(&self, link: (usize, usize), state: &A::State) -> Option<A::State> {
        self.0.types()?.heard(link, state)
    }
}

impl<A: Algorithm> Space for Erased<Whole<A>> {
    fn part(&self) -> Option<&'static str> {
        self.0.0.part
    }

    fn starts(&self) -> Coverage {
        let cover = if self.0.0.lists_all { Coverage::all } else { Coverage::only };
        cover(self.0.0.starts)
    }

    fn validate_claims(&self) -> Result<()> {
        self.0.0.claims.iter().try_for_each(Property::validate).map_err(Error::new)
    }

    fn is_listed_at(&self, n: usize) -> bool {
        !matches!(self.0.0.states, States::Drawn(..)) && n <= self.0.0.listed_to
    }

    fn search(
        &self,
        network: &Network,
        context: &Context,
        options: &Options,
        tally: &mut Tally,
    ) -> Result<()> {
        let lists: Option<Vec<_>> = (0..network.n()).map(|p| self.0.0.list(network, p)).collect();
        let Some(lists) = lists else { bail!("the starts are not listed") };
        let (starts, claims) =
            (Starts::Product(lists.clone()), context.request.wanted(self.0.properties()));
        let claims = match near::narrowed(&self.0, claims, network, &lists, context) {
            Ok(claims) => claims,
            Err(cut) => {
                tally.cut(cut.why());
                return Ok(());
            }
        };
        let distinct = lists.iter().map(|list| FxHashSet::from_iter(list).len() as u64);
        let starts_once = distinct.fold(1, u64::saturating_mul);
        let lossless = self.0.without_losses(options, &claims, tally);
        let outcome = tally.search(
            lossless.as_ref().unwrap_or(&self.0),
            network,
            &starts,
            &claims,
            options,
            context,
        )?;
        for (finding, claim) in outcome.findings.iter().zip(&claims) {
            if claim.has_premise() && finding.exhausted {
                tally.admitted(claim.name(), (finding.starts, starts_once));
            }
            let is_timed = claim.must_reach() && claim.kind() != Kind::Recurs && finding.starts > 0;
            if let Some(costs) = Costs::of(finding, network).filter(|_| is_timed) {
                tally.cost(claim.name(), costs);
            }
            if is_timed && !self.0.is_randomized() {
                tally.worst_case(finding);
                if claims.len() > 1 {
                    tally.own_worst_case(finding);
                }
            }
        }
        // Types are kept by every move, but a list is only the user's word.
        let may_leave = self.0.0.is_users_list && tally.unlisted.is_none();
        let unseen = || may_leave.then(|| unlisted::after_one_move(&self.0, network, &lists))?;
        if let Some((p, state)) =
            outcome.unlisted.or_else(unseen).filter(|_| !tally.is_over() && self.0.0.lists_all)
        {
            let (id, n) = (network.id(p), network.n());
            tally.unlisted.get_or_insert(format!("{state:?}, at process {id} of {n}"));
        }
        Ok(())
    }

    fn sample(
        &self,
        network: &Network,
        request: &Request,
        draw: Draw,
        tally: &mut Tally,
    ) -> Result<Vec<u64>> {
        let (algorithm, stated) = (&self.0, request.wanted(self.0.properties()));
        let claims =
            Vec::from_iter(stated.iter().map(|claim| claim.for_runs(algorithm, draw.daemon)));
        let start = algorithm.random(network, &mut seeded(draw.seed));
        if let Err(why) = algorithm.validate(network, &start) {
            bail!("the strategy draws a state that is not valid: {why}");
        }
        let bounds = claims.iter().filter_map(|claim| claim.round_limit(network));
        let usual =
            bounds.map(|bound| bound.saturating_add(1)).fold(usual_rounds(network), u64::max);
        let max_rounds = algorithm.0.max_rounds.unwrap_or(usual);
        let simulation = Simulation { algorithm, network, daemon: draw.daemon, max_rounds };
        let mut moves = vec![0; algorithm.labels().len()];
        let mut sample =
            simulation.sample_watching(&start, draw.scheduler, &claims, |_, actions| {
                actions.for_each(|action| moves[action] += 1);
            });
        for ((finding, claim), stated) in sample.findings.iter_mut().zip(&claims).zip(&stated) {
            if claim.has_premise() {
                tally.admitted(claim.name(), (u64::from(!matches!(finding, Finding::Skipped)), 1));
            }
            // No run shows an expectation, or that draws bring a condition back for ever.
            let is_beyond_runs = match finding {
                Finding::Held => stated.has_bound(),
                Finding::Unfinished => stated.has_bound() || claim.kind() == Kind::Recurs,
                _ => false,
            };
            if is_beyond_runs && algorithm.is_randomized() {
                tally.undecided(
                    claim.name(),
                    "no sampled run decides this about draws; search instead",
                );
            } else if claim.is_unsettled() {
                *finding = Finding::Skipped;
                tally.undecided(claim.name(), kgroup_core::TraceError::Unsettled.to_string());
            }
            // An invariant of an algorithm that never ends has been sampled as far as it can be.
            if matches!(finding, Finding::Unfinished)
                && !claim.must_reach()
                && !claim.goal_is_terminal()
            {
                *finding = Finding::Held;
            }
        }
        tally.sampled(&simulation, &claims, &sample, draw.reported);
        Ok(moves)
    }

    fn converge(&self, course: &Course, origin: Origin) -> Result<Stage> {
        self.run_to_goal(course, origin, &|states| {
            for (p, state) in states.iter_mut().enumerate() {
                if !self.0.0.may_start(p, state) {
                    let fitted = A::State::deserialize(self.fit(course.network, p, json!(state)));
                    *state = fitted.unwrap_or_else(|_| self.0.0.clean[p].clone());
                }
            }
        })
    }

    fn fit(&self, network: &Network, p: usize, state: Json) -> Json {
        /// So many listed states are compared with it.
        const CANDIDATES: usize = 4096;
        let setup = &self.0.0;
        let fits = |state: &Json| self.0.decode(p, state).is_ok_and(|own| setup.may_start(p, &own));
        if fits(&state) {
            return state;
        }
        let is_few =
            |typed: &dyn Typed<_>| typed.count(p).is_some_and(|count| count <= CANDIDATES as u128);
        let candidates = match &setup.states {
            States::Listed(lists) => encode(&lists[p][..lists[p].len().min(CANDIDATES)]),
            States::Typed(typed) if is_few(&**typed) => encode(&typed.list(network, p)),
            _ => return with_fields_that_fit(json!(setup.clean[p]), &state, fits),
        };
        let rated =
            candidates.into_iter().map(|candidate| (distance(&candidate, &state), candidate));
        rated.min_by(|a, b| a.0.total_cmp(&b.0)).expect("no list is empty").1
    }
}
