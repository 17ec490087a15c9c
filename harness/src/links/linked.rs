//! The adapter: processes and links as one algorithm on the wired network.

use std::sync::Arc;

use kgroup_core::{Action, Actors, Algorithm, Network, Odds, View};

use super::node::{Node, Value};
use super::{Base, Links};

/// What a link can do. Its first choice brings the copy up to date, so a default schedule is fair.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Transfer {
    Refresh,
    Deliver,
    Send,
    Lose,
}

impl Transfer {
    pub(super) fn all(links: Links) -> &'static [Self] {
        match links {
            Links::Messages(_) => &[Self::Deliver, Self::Send, Self::Lose],
            Links::Registers => &[Self::Refresh],
            Links::Shared => &[],
        }
    }

    /// Its label, and what it does.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Refresh => ("link-refresh", "refreshes the receiver's copy"),
            Self::Deliver => ("link-deliver", "delivers its oldest message"),
            Self::Send => ("link-send", "takes the sender's state"),
            Self::Lose => ("link-lose", "loses its oldest message"),
        }
    }
}

#[derive(Clone)]
pub struct Linked {
    pub(super) base: Arc<dyn Base>,
    /// It is wired, unless states are shared.
    pub(super) network: Arc<Network>,
    pub(super) links: Links,
    pub(super) is_lossy: bool,
    /// Whether a copy may have only some of the variables.
    pub(super) is_partial: bool,
    /// The plainest state of each process.
    pub(super) clean: Arc<[Value]>,
    /// The actions of the links follow the algorithm's own.
    pub(super) first_transfer: Action,
}

impl Linked {
    /// What the link in `state` can do, if its sender would now tell it `news`.
    ///
    /// A message that repeats the one before it changes no copy, and is not sent. So the links come
    /// to rest once the processes do, and an execution ends just when their states stop changing.
    #[inline]
    pub(super) fn transfers(&self, state: &Node, news: &Value) -> Vec<Transfer> {
        let messages = state.in_flight();
        let is_news = messages.last().unwrap_or(state.value()) != news;
        let is_possible = |transfer: &Transfer| match transfer {
            Transfer::Refresh => is_news,
            Transfer::Deliver => !messages.is_empty(),
            Transfer::Send => is_news && messages.len() < self.links.capacity(),
            Transfer::Lose => self.is_lossy && !messages.is_empty(),
        };
        Transfer::all(self.links).iter().copied().filter(is_possible).collect()
    }

    /// If the node is a link: what its sender would tell it, and what it can do.
    #[inline]
    fn link(&self, v: View<Node>) -> Option<(Value, Vec<Transfer>)> {
        let (from, to) = self.network.ends(v.process())?;
        let news = self.base.heard((from, to), v.nth(usize::from(from > to)).1.value());
        let transfers = self.transfers(v.state(), &news);
        Some((news, transfers))
    }

    /// The state of a process, then its copy of each neighbour's.
    #[inline]
    pub(super) fn known(&self, v: View<Node>) -> Vec<Value> {
        let (p, is_shared) = (v.process(), self.links == Links::Shared);
        let leads_here = |link: usize| self.network.ends(link).map_or(is_shared, |(_, to)| to == p);
        let links = self.network.neighbours(p).iter().zip(v.neighbours());
        let copies = links.filter(|&(&link, _)| leads_here(link)).map(|(_, (_, state))| state);
        [v.state()].into_iter().chain(copies).map(|node| node.value().clone()).collect()
    }

    #[inline]
    fn action(&self, transfer: Transfer) -> Action {
        self.first_transfer
            + Transfer::all(self.links).iter().take_while(|t| **t != transfer).count()
    }
}

impl Algorithm for Linked {
    type State = Node;

    fn labels(&self) -> Vec<String> {
        let transfers = Transfer::all(self.links).iter().map(|transfer| transfer.words().0.into());
        self.base.labels().into_iter().chain(transfers).collect()
    }

    #[inline]
    fn enabled(&self, v: View<Node>) -> Option<Action> {
        match self.link(v) {
            Some((_, transfers)) => Some(self.action(*transfers.first()?)),
            None => self.base.enabled((v.process(), &self.known(v))),
        }
    }

    #[inline]
    fn outcomes(&self, v: View<Node>, action: Action) -> usize {
        match self.link(v) {
            Some((_, transfers)) => transfers.len(),
            None => self.base.outcomes((v.process(), &self.known(v)), action),
        }
    }

    #[inline]
    fn execute(&self, v: View<Node>, action: Action, outcome: usize) -> Node {
        let Some((news, transfers)) = self.link(v) else {
            let known = self.known(v);
            return Node::Process(self.base.execute((v.process(), &known), action, outcome));
        };
        let (mut copy, mut messages) = (v.state().value().clone(), v.state().in_flight().to_vec());
        match transfers[outcome] {
            Transfer::Refresh => copy = news,
            Transfer::Deliver => copy = messages.remove(0),
            Transfer::Send => messages.push(news),
            Transfer::Lose => drop(messages.remove(0)),
        }
        Node::Link(copy, messages)
    }

    fn action_of(&self, v: View<Node>, action: Action, outcome: usize) -> Action {
        match self.link(v) {
            Some((_, transfers)) => self.action(transfers[outcome]),
            None => self.base.action_of((v.process(), &self.known(v)), action, outcome),
        }
    }

    fn is_randomized(&self) -> bool {
        self.base.is_randomized()
    }

    fn odds(&self, v: View<Node>, action: Action) -> Odds {
        match self.link(v) {
            Some((_, transfers)) => vec![vec![1]; transfers.len()],
            None => self.base.odds((v.process(), &self.known(v)), action),
        }
    }

    /// A link that only sends and loses has not had its turn.
    fn is_turn(&self, action: Action) -> bool {
        action <= self.first_transfer
    }

    fn actors(&self) -> Option<&dyn Actors<Node>> {
        matches!(self.links, Links::Messages(_)).then_some(self)
    }
}
