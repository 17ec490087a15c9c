//! What a pass shows of each of its claims.

use kgroup_core::{Daemon, Trace};

use super::{
    longest,
    pass::{Pass, Stage, need_rounds},
    rounds::ENDLESS,
    values::{Values, steps_of},
    witness::shortest_unsafe,
};
use crate::{
    answer::{Answer, Tally},
    graph::{Graph, Route},
    numbers::{Local, Node},
    outcome::Limit,
    task::Claim,
};

impl Pass {
    /// The answer for the claim at position `at` among this pass's claims.
    pub(super) fn answer(&self, graph: &mut Graph, at: usize, claim: &Claim) -> Answer {
        let (tally, exhausted) = (self.tally(), self.stage == Stage::Exhausted);
        let mut answer = Answer { tally, exhausted, ..Answer::default() };
        let rounds = tally.rounds.value;
        if exhausted && tally.starts > 0 {
            let measured = need_rounds(std::slice::from_ref(claim), graph.window.options);
            answer.worst_steps = steps_of(tally.steps.value as u32);
            answer.worst_rounds = (measured && rounds != ENDLESS).then_some(rounds);
        }
        let most_moves = answer.worst_steps.and_then(|_| self.values.most_moves());
        answer.worst_moves = match graph.window.options.daemon {
            Daemon::Central => answer.worst_steps,
            _ => most_moves.map(|(moves, _)| moves.into()),
        };
        let exceeds = |worst: Option<u64>, limit: Option<u64>| limit.is_some() && worst > limit;
        let many_steps = exceeds(answer.worst_steps, claim.most_steps());
        let many_moves = exceeds(answer.worst_moves, claim.move_limit);
        let uncounted =
            tally.starts > 0 && claim.move_limit.is_some() && answer.worst_moves.is_none();
        let late = rounds != ENDLESS && claim.round_limit.is_some_and(|limit| rounds > limit);
        let witness = &self.walks[0].witnesses[at];
        let in_time = !(late || many_steps || many_moves || uncounted);
        answer.holds = exhausted && in_time && !self.escapes && witness.is_none();
        let counterexample = match witness {
            Some(witness) => witness.trace(graph, claim).map(Some),
            None if self.escapes => {
                shortest_unsafe(graph, claim).map(|route| route.map(|route| route.trace(graph)))
            }
            None if late => self.longest(graph, claim, tally.rounds.rank, longest::by_rounds),
            None if many_steps => self.longest(graph, claim, tally.steps.rank, longest::by_steps),
            None => (most_moves.filter(|_| many_moves))
                .map(|(_, start)| Ok(longest::by_moves(graph, &self.values, start)?.trace(graph)))
                .transpose(),
        };
        let extras = if exhausted { self.add_extras(graph, claim, &mut answer) } else { Ok(()) };
        answer.limit = extras.err().or(counterexample.as_ref().err().copied());
        answer.counterexample = counterexample.ok().flatten();
        answer
    }

    fn add_extras(
        &self,
        graph: &mut Graph,
        claim: &Claim,
        answer: &mut Answer,
    ) -> Result<(), Limit> {
        let (Tally { goals, steps, rounds, .. }, options) = (answer.tally, graph.window.options);
        if goals <= options.keep_goals as u64 {
            let after = |&node: &Node| self.values.next_goal(node + 1);
            let first = (goals > 0).then(|| self.values.next_goal(0)).flatten();
            let nodes = std::iter::successors(first, after);
            answer.goals = Some(nodes.map(|node| graph.configuration(node)).collect());
        }
        if options.longest && answer.worst_steps.is_some() {
            answer.longest_by_steps = self.longest(graph, claim, steps.rank, longest::by_steps)?;
        }
        if options.longest && answer.worst_rounds.is_some() {
            answer.longest_by_rounds =
                self.longest(graph, claim, rounds.rank, longest::by_rounds)?;
        }
        Ok(())
    }

    fn longest(
        &self,
        graph: &mut Graph,
        claim: &Claim,
        rank: u64,
        follow: fn(&mut Graph, &Values, Node) -> Result<Route, Limit>,
    ) -> Result<Option<Trace<Local>>, Limit> {
        let Some(start) = graph.start(rank, claim)? else { return Ok(None) };
        Ok(Some(follow(graph, &self.values, start)?.trace(graph)))
    }
}
