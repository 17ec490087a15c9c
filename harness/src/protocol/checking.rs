//! The claims of a setup on one network: searched from every listed start, or sampled in one run.

use kgroup_core::{
    Algorithm, Daemon, Fairness, Kind, Network, Property, Starts, TraceError, seeded,
};
use kgroup_search::{Engine, Options, Verdict};

use super::{Draw, lists::Lists};
use crate::engine::{simulate::Finding, simulate::Simulation, usual_rounds};
use crate::{Checkable, Context, Cut, Result, Setup, Tally, bail, plan::costs::Costs};

impl<A: Algorithm> Setup<A> {
    pub(super) fn search(
        &self,
        network: &Network,
        context: &Context,
        options: &Options,
        tally: &mut Tally,
    ) -> Result<()> {
        let (Context { request, limits, .. }, n) = (context, network.n());
        let each: Option<Vec<_>> = (0..n).map(|p| self.list_at(network, p)).collect();
        let Some(each) = each else { bail!("the starts are not listed") };
        let lists = Lists { rules: self, network, lists: &each, limits };
        let narrow = |claim| match request.faults {
            Some(most) => lists.near_goal(claim, &self.claims, (most, request.search_daemon())),
            None => Ok(claim),
        };
        let claims = request.wanted(self.properties()).into_iter().map(narrow);
        let claims: std::result::Result<Vec<_>, Cut> = claims.collect();
        let Ok(claims) = claims.inspect_err(|cut| tally.cut(cut.why())) else { return Ok(()) };
        let lossless = self.without_losses(options, &claims, tally);
        let (rules, starts) = (lossless.as_ref().unwrap_or(self), Starts::Product(each.clone()));
        let outcome = tally.search(rules, network, &starts, &claims, options, context)?;

        let distinct = (0..n).map(|p| lists.places(p).len() as u64);
        let (tried, mut made_every_move) = (distinct.fold(1, u64::saturating_mul), false);
        for (finding, claim) in outcome.findings.iter().zip(&claims) {
            let is_timed = claim.must_reach() && claim.kind() != Kind::Recurs && finding.starts > 0;
            if let Some(costs) = Costs::of(finding, network).filter(|_| is_timed) {
                tally.claim(claim.name()).costs.get_or_insert_default().absorb(costs);
            }
            if is_timed && !self.is_randomized() {
                tally.worst_case(finding);
                if claims.len() > 1 {
                    tally.worst_case_of(finding, &format!(" of {}", claim.name()));
                }
            }
            if claim.has_premise() && finding.exhausted {
                tally.claim(claim.name()).admit(finding.starts, tried);
            }
            // Otherwise it may have stopped at a goal, or skipped starts.
            made_every_move |= matches!(finding.verdict, Verdict::Holds)
                && (claim.kind() == Kind::Reaches && !claim.has_premise())
                && (claim.goal_is_terminal() || claim.is_closed());
        }
        if !self.lists_all || tally.is_over() || tally.unlisted.is_some() {
            return Ok(());
        }
        // Types are kept by every move, but a list is only the user's word.
        let is_known = made_every_move && lossless.is_none() && !self.is_randomized();
        let unlisted = match outcome.unlisted {
            None if self.is_users_list && !is_known => lists.unlisted(),
            reached => Ok(reached),
        };
        if let Ok(Some((p, state))) = unlisted.inspect_err(|cut| tally.cut(cut.why())) {
            tally.unlisted = Some(format!("{state:?}, at process {} of {n}", network.id(p)));
        }
        Ok(())
    }

    /// To the processes, a message that is lost is one that was never sent. So the native search
    /// leaves losses out, and a link that moves for ever then delivers, as fairness asks.
    fn without_losses(
        &self,
        options: &Options,
        claims: &[Property<A::State>],
        tally: &mut Tally,
    ) -> Option<Self> {
        let rules = self.lossless.clone().filter(|_| options.engine == Engine::Native)?;
        let obstacles = [
            (options.fairness != Fairness::Weak, "without fairness"),
            (options.daemon == Daemon::Synchronous, "under the synchronous daemon"),
            (rules.is_randomized(), "with draws"),
        ];
        if let Some((_, when)) = obstacles.iter().find(|obstacle| obstacle.0) {
            let why = format!("the search leaves out lost messages, which can matter {when}");
            claims.iter().for_each(|claim| tally.undecided(claim.name(), &why));
        }
        Some(Self { rules, ..self.clone() })
    }

    pub(super) fn sample(
        &self,
        network: &Network,
        draw: Draw,
        tally: &mut Tally,
    ) -> Result<Vec<u64>> {
        let Draw { request, daemon, scheduler, seed, reported } = draw;
        let stated = request.wanted(self.properties());
        let claims = Vec::from_iter(stated.iter().map(|claim| claim.for_runs(self, daemon)));
        let start = self.random(network, &mut seeded(seed));
        if let Err(why) = self.validate(network, &start) {
            bail!("the strategy draws a state that is not valid: {why}");
        }
        let bounds = claims.iter().filter_map(|claim| claim.round_limit(network));
        let usual = bounds.map(|it| it.saturating_add(1)).fold(usual_rounds(network), u64::max);
        let max_rounds = self.max_rounds.unwrap_or(usual);
        let simulation = Simulation { algorithm: self, network, daemon, max_rounds };
        let mut moves = vec![0; self.labels().len()];
        let mut sample = simulation.sample_watching(&start, scheduler, &claims, |_, actions| {
            actions.for_each(|action| moves[action] += 1);
        });
        for ((finding, claim), stated) in sample.findings.iter_mut().zip(&claims).zip(&stated) {
            let name = claim.name();
            if claim.has_premise() {
                tally.claim(name).admit(u64::from(!matches!(finding, Finding::Skipped)), 1);
            }
            // No run shows an expectation, or that draws bring a condition back for ever.
            let is_beyond_runs = match finding {
                Finding::Held => stated.has_bound(),
                Finding::Unfinished => stated.has_bound() || claim.kind() == Kind::Recurs,
                _ => false,
            };
            if is_beyond_runs && self.is_randomized() {
                tally.undecided(name, "no sampled run decides this about draws; search instead");
            } else if claim.is_unsettled() {
                *finding = Finding::Skipped;
                tally.undecided(name, TraceError::Unsettled.to_string());
            }
            // An invariant of an algorithm that never ends has been sampled as far as it can be.
            let is_invariant = !claim.must_reach() && !claim.goal_is_terminal();
            if is_invariant && matches!(finding, Finding::Unfinished) {
                *finding = Finding::Held;
            }
        }
        tally.sampled(&simulation, &claims, &sample, reported);
        Ok(moves)
    }
}
