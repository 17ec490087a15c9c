//! `--links messages` as a stateright [`ActorModel`], with one actor for each process.
//!
//! stateright's network holds the messages, and delivers and loses them. An `ActorModel` has one
//! start and links without bound, so each configuration opens a model of its own, and a link's guard
//! says whether an actor may send.

use std::borrow::Cow;

use kgroup_core::{Actors, Move, View};
use stateright::Model;
use stateright::actor::{
    Actor, ActorModel, ActorModelAction, Envelope, Id, LossyNetwork, Network, Out, model_timeout,
};

use super::node::{Node, Value};
use super::{Linked, linked::Transfer};

type State = <ActorModel<Process> as Model>::State;
type Event = ActorModelAction<Value, Timer, ()>;

/// Its state is its own, then its copy of each neighbour's.
struct Process {
    rules: Linked,
    start: Vec<Value>,
}

/// What an actor may do unprompted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Timer {
    /// Run its enabled action, with this outcome.
    Act(usize),
    /// Send its state to this neighbour.
    Tell(Id),
}

impl Process {
    fn neighbours(&self, id: Id) -> &[usize] {
        self.rules.network.bare().neighbours(id.into())
    }

    fn acts(&self, id: Id, known: &[Value]) -> impl Iterator<Item = Timer> + use<> {
        let (base, at) = (&self.rules.base, (id.into(), known));
        (0..base.enabled(at).map_or(0, |action| base.outcomes(at, action))).map(Timer::Act)
    }

    /// Changes what it knows at one place, and with that the actions that it may run.
    fn learn(&self, id: Id, known: &mut [Value], place: usize, value: Value, o: &mut Out<Self>) {
        self.acts(id, known).for_each(|timer| o.cancel_timer(timer));
        known[place] = value;
        self.acts(id, known).for_each(|timer| o.set_timer(timer, model_timeout()));
    }
}

impl Actor for Process {
    type Msg = Value;
    type Timer = Timer;
    type State = Vec<Value>;
    type Storage = ();
    type Random = ();

    fn on_start(&self, id: Id, _: &Option<()>, o: &mut Out<Self>) -> Vec<Value> {
        let tells = self.neighbours(id).iter().map(|&q| Timer::Tell(q.into()));
        tells.chain(self.acts(id, &self.start)).for_each(|t| o.set_timer(t, model_timeout()));
        self.start.clone()
    }

    fn on_msg(&self, id: Id, known: &mut Cow<Self::State>, from: Id, m: Value, o: &mut Out<Self>) {
        let place = self.neighbours(id).partition_point(|&q| q <= from.into());
        self.learn(id, known.to_mut(), place, m, o);
    }

    fn on_timeout(&self, id: Id, known: &mut Cow<Vec<Value>>, timer: &Timer, o: &mut Out<Self>) {
        let (base, at) = (&self.rules.base, (id.into(), &known[..]));
        match *timer {
            Timer::Tell(to) => {
                o.send(to, base.heard((id.into(), to.into()), &known[0]));
                o.set_timer(timer.clone(), model_timeout());
            }
            Timer::Act(outcome) => {
                let action = base.enabled(at).expect("only an enabled process has this timer");
                let next = base.execute(at, action, outcome);
                self.learn(id, known.to_mut(), 0, next, o);
            }
        }
    }
}

impl Linked {
    /// The model that starts in `nodes`, with that start and the moves from it.
    #[inline]
    fn open(&self, nodes: &[Node]) -> (ActorModel<Process>, State, Vec<(Move, Event)>) {
        let start = |p| self.known(View::new(&self.network, nodes, p));
        let process = |p| Process { rules: self.clone(), start: start(p) };
        let messages = self.network.all_ends().flat_map(|(link, (from, to))| {
            let sent =
                move |msg: &Value| Envelope { src: from.into(), dst: to.into(), msg: msg.clone() };
            nodes[link].in_flight().iter().map(sent)
        });
        let model = ActorModel::new((), ())
            .actors((0..self.network.bare().n()).map(process))
            .init_network(Network::new_ordered(messages))
            .lossy_network(LossyNetwork::Yes);
        let (state, mut events) = (model.init_states().remove(0), Vec::new());
        model.actions(&state, &mut events);
        let moves = events.into_iter().filter_map(|it| Some((self.mover(nodes, &it)?, it)));
        (model, state, moves.collect())
    }

    /// The move that an action of the model is, unless it sends what its link does not take.
    fn mover(&self, nodes: &[Node], action: &Event) -> Option<Move> {
        let (from, to, transfer) = match *action {
            ActorModelAction::Timeout(id, Timer::Act(outcome)) => {
                return Some(Move { process: id.into(), outcome });
            }
            ActorModelAction::Timeout(from, Timer::Tell(to)) => (from, to, Transfer::Send),
            ActorModelAction::Deliver { src, dst, .. } => (src, dst, Transfer::Deliver),
            ActorModelAction::Drop(Envelope { src, dst, .. }) => (src, dst, Transfer::Lose),
            _ => return None,
        };
        let ends @ (from, _) = (from.into(), to.into());
        let (process, news) =
            (self.network.link(ends)?, self.base.heard(ends, nodes[from].value()));
        let outcome = self.transfers(&nodes[process], &news).iter().position(|t| *t == transfer)?;
        Some(Move { process, outcome })
    }
}

impl Actors<Node> for Linked {
    #[inline]
    fn moves(&self, nodes: &[Node]) -> Vec<Move> {
        let mut moves = Vec::from_iter(self.open(nodes).2.into_iter().map(|(mover, _)| mover));
        moves.sort_unstable();
        moves
    }

    #[inline]
    fn after(&self, nodes: &[Node], mover: Move) -> Option<Vec<Node>> {
        let (model, state, moves) = self.open(nodes);
        let next = model.next_state(&state, moves.into_iter().find(|it| it.0 == mover)?.1)?;
        let Network::Ordered(queues) = &next.network else { return None };
        let link = |(_, (from, to)): (usize, (usize, usize))| {
            let place = self.network.bare().neighbours(to).partition_point(|&q| q <= from);
            let messages = queues.get(&(from.into(), to.into())).into_iter().flatten();
            Node::Link(next.actor_states[to][place].clone(), messages.cloned().collect())
        };
        let processes = next.actor_states.iter().map(|known| Node::Process(known[0].clone()));
        Some(processes.chain(self.network.all_ends().map(link)).collect())
    }
}
