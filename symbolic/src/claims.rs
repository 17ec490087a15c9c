//! Each kind of claim, as a question about sets.

use kgroup_core::{Algorithm, Daemon, Fairness, View, enabled_move};
use kgroup_language::{
    Instance,
    probe::{Answer, Question},
    typed::{Claim, Expr, Goal},
};

use crate::{
    diagrams::{
        Direction::{Backward, Forward},
        Set,
    },
    steps::{Rules, Steps},
    watch::Watch,
    witness::Run,
};

/// `Err` holds a counterexample.
type Decision = Result<(), Run>;

pub(crate) struct Checker<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) rules: &'a Rules,
    pub(crate) every: Steps,
    pub(crate) fairness: Fairness,
    pub(crate) watch: &'a Watch,
}

/// Where some conditions all hold, and where each is the first not to because it raises an error.
struct Truth {
    holds: Set,
    errors: Vec<(Expr, usize, Set)>,
}

impl Checker<'_> {
    /// The configurations that meet the claim's premises.
    pub(crate) fn starts(&self, claim: &Claim) -> Set {
        self.meeting(&claim.assuming, 0, &self.rules.space.all)
    }

    pub(crate) fn decide(&self, claim: &Claim, starts: &Set) -> Decision {
        let all = &self.rules.space.all;
        match claim.goal {
            Goal::Terminates => {
                let holds = self.rules.terminal(all);
                self.reaches(claim, starts, &Truth { holds, errors: Vec::new() })
            }
            Goal::Reaches(goal) => self.reaches(claim, starts, &self.truth(&[goal], 0, all)),
            Goal::Stabilizes(condition) => {
                let reached = self.reachable(starts);
                let failing = &reached - &self.meeting(&[condition], 0, &reached);
                let holds = &reached - &self.every.closure(&failing, &reached, Backward);
                self.reaches(claim, starts, &Truth { holds, errors: Vec::new() })
            }
            Goal::Always(condition) => {
                let truth = self.truth(&[&[condition], &claim.ensuring[..]].concat(), 0, all);
                let (inside, beyond) = self.follow(starts, &truth.holds);
                self.confirm(&truth, &beyond);
                self.avoid(starts, &inside, &beyond)
            }
            Goal::Recurs(condition) => {
                let reached = self.reachable(starts);
                let starving = |p| &reached - &self.meeting(&[condition], p, &reached);
                let sets = Vec::from_iter((0..self.rules.network.n()).map(starving));
                sets.iter().try_for_each(|set| self.leaves(starts, &reached, set))
            }
            Goal::Decreases(potential) => self.decreases(claim, starts, potential),
        }
    }

    fn reaches(&self, claim: &Claim, starts: &Set, goal: &Truth) -> Decision {
        let (before, first) = self.follow(starts, &(&self.rules.space.all - &goal.holds));
        self.confirm(goal, &before);
        if matches!(claim.goal, Goal::Terminates) {
            self.confirm_rules(&first);
        }
        let wrong = &first - &self.meeting(&claim.ensuring, 0, &first);
        if claim.closed {
            let (inside, beyond) = self.follow(&first, &goal.holds);
            self.confirm(goal, &beyond);
            let exits = self.every.image(&beyond, &inside, Backward);
            self.avoid(starts, &(&before | &inside), &exits).map_err(|mut run| {
                self.rules.step_on(&mut run, &self.every, &beyond, None);
                run
            })?;
        }
        self.avoid(starts, &before, &wrong)?;
        if matches!(claim.goal, Goal::Terminates) {
            // No cycle passes through an end, and the set is simpler with the ends in it.
            return self.has_no_cycle(starts, &before, &(first | &before));
        }
        self.leaves(starts, &before, &before)
    }

    /// No execution from `starts` goes `through` those configurations and then stays in `set`.
    fn leaves(&self, starts: &Set, through: &Set, set: &Set) -> Decision {
        self.avoid(starts, through, &self.rules.terminal(set))?;
        self.has_no_cycle(starts, through, set)
    }

    fn has_no_cycle(&self, starts: &Set, through: &Set, set: &Set) -> Decision {
        let endless = self.rules.endless(&self.every, set, self.fairness, self.watch);
        let Some(endless) = endless else { return Ok(()) };
        self.watch.begin("following a cycle");
        Err(self
            .rules
            .lasso(&endless, |cycle| self.rules.path(&self.every, [starts, through, cycle])))
    }

    fn decreases(&self, claim: &Claim, starts: &Set, potential: Expr) -> Decision {
        let (Rules { space, daemon, .. }, reached) = (self.rules, self.reachable(starts));
        let mut levels = Vec::new();
        for (answer, set) in space.tabulate(&Question::Value(potential, 0)) {
            match answer {
                Answer::Values(value) => levels.push((value[0], set & &reached)),
                _ => self.raise_in(&(set & &reached), Some((potential, 0))),
            }
        }
        levels.sort_by(|a, b| space.probe.borrow().compare(potential, b.0, a.0));
        let bound = match claim.until[..] {
            [] => reached.clone(),
            _ => &reached - &self.meeting(&claim.until, 0, &reached),
        };
        let mut at_least = space.diagrams.empty();
        for (done, (_, level)) in levels.iter().enumerate() {
            self.watch.begin(format!("value {} of {}", done + 1, levels.len()));
            at_least = at_least | level;
            let rising = self.every.image(&at_least, &(level & &bound), Backward);
            self.avoid(starts, &reached, &rising).map_err(|mut run| {
                // The step may change nothing, and then its mover has to be named.
                let mut movers =
                    self.every.movers.iter().filter(|_| *daemon != Daemon::Synchronous);
                let named = movers.find_map(|&p| {
                    let steps = self.rules.with(&self.every, p);
                    (!steps.image(run.last(), &at_least, Forward).is_empty()).then_some((steps, p))
                });
                let steps = named.as_ref().map_or(&self.every, |named| &named.0);
                self.rules.step_on(&mut run, steps, &at_least, named.as_ref().map(|named| named.1));
                run
            })?;
        }
        Ok(())
    }

    /// A run to `wrong`, unless that is empty.
    fn avoid(&self, starts: &Set, through: &Set, wrong: &Set) -> Decision {
        if wrong.is_empty() {
            return Ok(());
        }
        self.watch.begin("finding a counterexample");
        Err(self.rules.path(&self.every, [starts, through, wrong]))
    }

    /// Follows executions from `starts` while they are in `set`: what they reach inside it, and the
    /// first configurations beyond it.
    fn follow(&self, starts: &Set, set: &Set) -> (Set, Set) {
        let inside = self.every.closure(&(starts & set), set, Forward);
        self.confirm_rules(&inside);
        let (beyond, unmet) = (starts - set, &self.rules.space.all - set - starts);
        if unmet.is_empty() {
            return (inside, beyond);
        }
        let beyond = self.every.image(&inside, &unmet, Forward) | &beyond;
        (inside, beyond)
    }

    fn reachable(&self, starts: &Set) -> Set {
        self.follow(starts, &self.rules.space.all).0
    }

    fn truth(&self, conditions: &[Expr], process: usize, within: &Set) -> Truth {
        let mut truth = Truth { holds: within.clone(), errors: Vec::new() };
        for &condition in conditions {
            let mut cases = self.rules.space.tabulate(&Question::Value(condition, process));
            let mut take = |answer| {
                cases.remove(&answer).unwrap_or_else(|| self.rules.space.diagrams.empty())
                    & &truth.holds
            };
            truth.errors.push((condition, process, take(Answer::Fails)));
            truth.holds = take(Answer::Values(vec![1]));
        }
        truth
    }

    /// The part of `set` that meets the conditions, which are judged in all of it.
    fn meeting(&self, conditions: &[Expr], process: usize, set: &Set) -> Set {
        let truth = self.truth(conditions, process, set);
        self.confirm(&truth, set);
        truth.holds
    }

    /// Raises any error that the conditions have in `set`.
    fn confirm(&self, truth: &Truth, set: &Set) {
        for (condition, process, errors) in &truth.errors {
            self.raise_in(&(errors & set), Some((*condition, *process)));
        }
    }

    fn confirm_rules(&self, set: &Set) {
        self.rules.processes.iter().for_each(|own| self.raise_in(&(&own.fails & set), None));
    }

    /// Has the evaluator raise its error in one configuration of `set`, unless that is empty: in a
    /// part of a claim, or else in the rules.
    fn raise_in(&self, set: &Set, part: Option<(Expr, usize)>) {
        let Rules { space, network, .. } = self.rules;
        if set.is_empty() {
            return;
        }
        let states = space.states(&space.diagrams.least(set));
        match part {
            Some((expr, process)) => space.probe.borrow().evaluate(expr, process, &states),
            None => (0..network.n()).for_each(|p| {
                let view = View::new(network, &states, p);
                let (action, outcomes) = enabled_move(self.instance, view).unwrap_or_default();
                (0..outcomes)
                    .for_each(|outcome| drop(self.instance.execute(view, action, outcome)));
            }),
        }
        unreachable!("the evaluator raises the error that was tabulated for {states:?}")
    }
}
