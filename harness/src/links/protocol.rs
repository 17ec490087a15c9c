//! A protocol over other links.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use kgroup_core::{Daemon, Kind, Network, Property};
use serde_json::json;

use super::{CAPACITY, LINKS, Linked, Links, Node, linked::Transfer, starts::FEW, unlinked};
use crate::protocol::{Hooks, Instance, Param, Piece, Protocol, Registry, Setting, Setup, Usual};
use crate::{Result, bail, case::Spec};

/// Before the name of a closed claim, this names the same goal with `stabilizes`.
pub(crate) const EVENTUAL: &str = "eventual-";
/// A sampled run may take this many times the rounds that a claim allows over shared states.
const SLOWDOWN: u64 = 4;
/// No search takes more processes.
const MAX_SEARCHED: usize = 64;

impl Registry {
    /// `protocol`, which reads shared states, over the links that `spec` names.
    pub(crate) fn linked_as<'a>(
        &self,
        protocol: &'a Protocol,
        spec: &Spec,
    ) -> Result<&'a Protocol> {
        let links = if protocol.has_param(LINKS) { Links::Shared } else { Links::of(spec)? };
        self.linked(protocol, links)
    }

    /// `protocol`, which reads shared states, over `links`.
    pub(crate) fn linked<'a>(&self, protocol: &'a Protocol, links: Links) -> Result<&'a Protocol> {
        if links == Links::Shared {
            return Ok(protocol);
        } else if protocol.has_param(LINKS) {
            bail!("{} has a parameter named {LINKS}; rename it to use --links", protocol.name);
        }
        let key = (std::ptr::from_ref(protocol).addr(), protocol.name, links);
        let mut known = self.linked.lock().expect("no thread panicked");
        Ok(*known.entry(key).or_insert_with(|| Box::leak(Box::new(protocol.over(links)))))
    }
}

impl Protocol {
    fn has_param(&self, name: &str) -> bool {
        self.params.iter().any(|param| param.name == name)
    }

    /// The protocol over shared states, which may be this one.
    pub(crate) fn shared(&self) -> &Self {
        self.under.as_ref().map_or(self, |(shared, _)| shared)
    }

    pub(crate) fn links(&self) -> Links {
        self.under.as_ref().map_or(Links::Shared, |&(_, links)| links)
    }

    /// What the engines run on: `network`, with a node for each link unless states are shared.
    pub(crate) fn wired(&self, network: &Network) -> Network {
        if self.under.is_some() { network.bare().wired() } else { network.bare().clone() }
    }

    /// What a report has to say about the links.
    pub(crate) fn note_on_links(&self) -> Option<String> {
        let steps = "Steps and rounds count those of the links, and `decreases` is not checked.";
        let losses = "A link may lose any number of messages, so a claim with `within` is checked \
            only without it, as unbounded-NAME, and the worst cases are those of executions that lose none.";
        match self.links() {
            Links::Shared => None,
            Links::Registers => Some(format!("A rule reads copies of its neighbours. {steps}")),
            Links::Messages(_) => Some(format!("A rule reads the last messages. {steps} {losses}")),
        }
    }

    /// Its own planner, fuzzer and runner are left behind, and with them all that it has proved.
    fn over(&self, links: Links) -> Self {
        let (shared, own) = (Arc::new(self.clone()), &self.hooks);
        let hooks = Hooks {
            fingerprint: own.fingerprint,
            claims_fingerprint: own.claims_fingerprint,
            check_params: own.check_params,
            outside_goal: own.outside_goal,
            file_prefix: own.file_prefix,
            ..Hooks::default()
        };
        let mut protocol = self.clone().hooks(hooks);
        protocol.under = Some((shared.clone(), links));
        protocol.build = Arc::new(move |at| instance(&shared, links, at));
        // Read/write atomicity and the actor model both take one step at a time.
        protocol.daemon = self.daemon.or(Some(Daemon::Central));
        let constant = |name, value| Param::new(name, "", Usual::Constant(value));
        protocol.params.extend(match links {
            Links::Messages(capacity) => {
                vec![constant(LINKS, json!("messages")), constant(CAPACITY, json!(capacity))]
            }
            _ => vec![constant(LINKS, json!("registers"))],
        });
        protocol
    }

    /// How a replay shows it, if it is over links.
    pub(crate) fn look_over_links(&self, spec: &Spec) -> Option<crate::picture::Look> {
        let (shared, links) = self.under.as_ref()?;
        let mut look = shared.look(&unlinked(spec));
        look.actions.extend(Transfer::all(*links).iter().map(|transfer| transfer.words()));
        // What an inspector finds speaks of the neighbours' states, which no rule now reads.
        (look.detector, look.alarm) = (None, None);
        look.partial_copies = self.reads.is_some();
        Some(look)
    }
}

impl Linked {
    /// The rules of `piece`, which `shared` has built, over `links`.
    fn new(piece: &Piece, shared: &Protocol, links: Links, bare: &Network) -> Result<Self> {
        let (base, is_partial) = (piece.tools()?.base(bare), shared.reads.is_some());
        let network = Arc::new(if links == Links::Shared { bare.clone() } else { bare.wired() });
        let (clean, first_transfer) = (base.clean().into(), base.labels().len());
        Ok(Self { base, network, links, is_lossy: true, is_partial, clean, first_transfer })
    }

    /// The rules that `claim` is about with their types erased, and all claims about them.
    pub(crate) fn erasing(
        protocol: &Protocol,
        at: &Setting,
        claim: &str,
    ) -> Result<(Self, Vec<Property<Node>>)> {
        let (shared, links, bare) = (protocol.shared(), protocol.links(), at.network.bare());
        let piece = match links {
            Links::Shared => shared.build(at.spec, bare)?.piece(claim),
            _ => shared.build(&unlinked(at.spec), bare)?.piece(""),
        };
        let rules = Self::new(&piece, shared, links, bare)?;
        let claims = rules.base.claims().into_iter().flat_map(|claim| adapted(claim, links));
        Ok((rules, claims.collect()))
    }
}

fn instance(shared: &Protocol, links: Links, at: &Setting) -> Result<Instance> {
    let piece = shared.build(&unlinked(at.spec), at.network.bare())?.piece("");
    let rules = Linked::new(&piece, shared, links, at.network.bare())?;
    let (network, claims) = (&rules.network.clone(), rules.base.claims());
    let is_listed_at = |n: &usize| piece.space().is_ok_and(|space| space.is_listed_at(*n));
    let listed_to = (2..=MAX_SEARCHED).take_while(is_listed_at).last();
    let mut setup = Setup::typed(&Setting { network, ..*at }, rules.clone(), rules.clone());
    setup = match listed_to {
        Some(MAX_SEARCHED) => setup,
        Some(n) => setup.exhaust_to(n),
        None => setup.exhaust_to(2).only("few-starts", FEW),
    };
    setup.is_users_list = listed_to.is_some() && shared.reads.is_none();
    if links.capacity() > 0 {
        setup.lossless = Some(Linked { is_lossy: false, ..rules });
    }
    let bounds = claims.iter().filter_map(|claim| claim.round_limit(network));
    let rounds = bounds.fold((network.n() as u64).pow(2) + 50, u64::max).saturating_mul(SLOWDOWN);
    let claims = claims.into_iter().flat_map(|claim| adapted(claim, links));
    Ok(piece.tools()?.over_links(claims.fold(setup.max_rounds(rounds), Setup::claim)))
}

/// What becomes of a claim over `links`.
fn adapted(claim: Property<Node>, links: Links) -> Vec<Property<Node>> {
    if links == Links::Shared {
        return vec![claim];
    }
    // A weaker claim must not hold under the name of the one that was stated.
    let is_weakened = links.capacity() > 0 && claim.has_bound();
    let claim = if is_weakened { prefixed("unbounded-", claim.unbounded()) } else { claim };
    if claim.kind() == Kind::Decreases {
        return Vec::new();
    } else if !claim.is_closed() || claim.goal_is_terminal() || claim.kind() != Kind::Reaches {
        return vec![claim];
    }
    vec![claim.clone(), prefixed(EVENTUAL, claim.in_the_end())]
}

fn prefixed(prefix: &str, claim: Property<Node>) -> Property<Node> {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let (name, mut names) =
        (format!("{prefix}{}", claim.name()), NAMES.lock().expect("no thread panicked"));
    let name = names.get(name.as_str()).copied().unwrap_or_else(|| name.leak());
    names.insert(name);
    claim.named(name)
}
