//! The classic algorithms, registered as anyone's would be.

use std::sync::Arc;

use kgroup_harness::protocol::{Hooks, Param, Typed, Usual};
use kgroup_harness::{Protocol, Result, Setting, Setup, bail};
use kgroup_model::classics::{DijkstraKState, DijkstraThreeState, HsuHuang, Unison};
use kgroup_model::{Daemon, Finite, Network, Rng};
use kgroup_properties::classics::{self, HSU_HUANG, K_STATE, MAX_MODULUS, THREE_STATE, UNISON};
use kgroup_properties::{Property, catalog};
use rand::Rng as _;
use serde_json::json;

use crate::{params::AS_PRINTED, params::MODULUS, released, wording};

pub(crate) fn all() -> [Protocol; 4] {
    let k_state = Protocol::new(K_STATE, |at| {
        let rules = DijkstraKState { modulus: checked_modulus(at)? };
        Ok(Setup::typed(at, rules, Below(rules.modulus)).claim(classics::dijkstra_k_state(rules)))
    })
    .on_rings()
    .with(modulus_by("K = n", |network| network.n() as u32))
    .action("increment", "counts on, as it equals its predecessor")
    .action("copy", "copies its predecessor");

    let three_state = Protocol::new(THREE_STATE, |at| {
        setup(at, DijkstraThreeState, classics::dijkstra_three_state())
    })
    .on_rings()
    .action("bottom", "counts back, as its successor is one ahead")
    .action("top", "goes one ahead of its two equal neighbours")
    .action("follow", "follows a neighbour that is one ahead");

    let matching = Protocol::new(HSU_HUANG, |at| setup(at, HsuHuang, classics::hsu_huang()))
        .pointer("value")
        .action("accept", "accepts a proposal")
        .action("propose", "proposes to a free neighbour")
        .action("withdraw", "withdraws from a neighbour that chose another");

    let unison = Protocol::new(UNISON, |at| {
        let rules = Unison { modulus: checked_modulus(at)? };
        Ok(Setup::typed(at, rules, Below(rules.modulus)).claim(classics::unison()))
    })
    .daemon(Daemon::Synchronous)
    .with(modulus_by("period 2D - 1, or 2 if that is less", |g| (2 * g.diameter() - 1).max(2)))
    .action("tick", "goes one past the least clock in sight");

    [k_state, three_state, matching, unison].map(with_its_past)
}

fn setup<A: Finite>(at: &Setting, rules: A, claim: Property<A::State>) -> Result<Setup<A>> {
    Ok(Setup::listed(at, rules.clone(), |p| rules.states(at.network, p))?.claim(claim))
}

/// The numbers below a modulus. A list of them for each process would fill the memory on a large ring.
struct Below(u32);

impl Typed<u32> for Below {
    fn count(&self, _: usize) -> Option<u128> {
        Some(self.0.into())
    }

    fn list(&self, _: &Network, _: usize) -> Vec<u32> {
        (0..self.0).collect()
    }

    fn plainest(&self, _: usize) -> u32 {
        0
    }

    fn random(&self, _: usize, rng: &mut Rng) -> u32 {
        rng.random_range(0..self.0 as usize) as u32
    }

    fn check(&self, _: usize, state: &u32) -> std::result::Result<(), String> {
        if *state < self.0 { Ok(()) } else { Err(format!("{state} is out of range")) }
    }
}

pub(crate) fn modulus(usual: Usual) -> Param {
    let help = "K of dijkstra-k-state, the period of unison, or 1 + the moves of the toy in waves \
        [default: n, 2D - 1, 2]";
    Param { flag: Some(("modulus", "M")), ..Param::new(MODULUS, help, usual) }
}

/// One that is known to suffice.
fn modulus_by(words: &str, usual: fn(&Network) -> u32) -> Param {
    modulus(Usual::Each(Arc::new(move |network| vec![json!(usual(network))]), words.into()))
}

fn checked_modulus(at: &Setting) -> Result<u32> {
    match at.param(MODULUS)? {
        0 => bail!("--modulus must be at least 1"),
        modulus @ ..=MAX_MODULUS => Ok(modulus),
        _ => bail!("--modulus must be at most {MAX_MODULUS}"),
    }
}

/// Their files and reports have a form that users rely on, and stay valid from build to build.
fn with_its_past(protocol: Protocol) -> Protocol {
    let claim = catalog::find(classics::CLAIM).expect("it is in the catalogue");
    protocol
        .explain(wording::claim(claim, &[]))
        .with(Param::new(AS_PRINTED, "", Usual::Constant(json!([]))))
        .hooks(Hooks {
            fingerprint: Some(|_| released::classics()),
            claims_fingerprint: Some(released::code),
            params_in_file: &[(MODULUS, "K")],
            past: Some(released::PAST),
            ..Hooks::default()
        })
}
