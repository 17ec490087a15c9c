//! The classic algorithms, from every configuration under every schedule.

use kgroup_model::{
    Finite, Network, UnknownName,
    classics::{DijkstraKState, DijkstraThreeState, HsuHuang, Unison},
};
use kgroup_properties::{
    Subject,
    classics::{self, HSU_HUANG, K_STATE, MAX_MODULUS, THREE_STATE, UNISON},
    grouping::WHOLE,
};
use kgroup_search::Options;

use crate::{
    check::{Context, Coverage, Graphs, Job, Request, Scope, Tally},
    defaults,
    error::{Error, Result, bail},
    family::Family,
};

pub(super) fn jobs(request: &Request) -> Result<Vec<Job>> {
    let name = request.algorithm.as_str();
    let (on_rings, counts) = match name {
        K_STATE => (true, true),
        THREE_STATE => (true, false),
        HSU_HUANG => (false, false),
        UNISON => (false, true),
        _ => Err(UnknownName::new(
            "algorithm",
            name,
            [WHOLE, K_STATE, THREE_STATE, HSU_HUANG, UNISON],
        ))?,
    };
    match request.modulus {
        Some(_) if !counts => bail!("--modulus does not apply to --algorithm {name}"),
        Some(0) => bail!("--modulus must be at least 1"),
        Some(modulus) if modulus > MAX_MODULUS => bail!("--modulus must be at most {MAX_MODULUS}"),
        _ => {}
    }
    if on_rings && let Err(why) = request.networks.iter().try_for_each(classics::require_ring) {
        return Err(Error::new(format!("{name}: {why}; use --family ring")));
    }
    let daemon = request.daemon.unwrap_or(defaults::daemon(name));

    let job = |n: usize| {
        let (graphs, coverage) = if on_rings && request.given.is_none() {
            (Graphs::Given([Family::Ring.network(n, 0)?].into()), Coverage::only("the ring"))
        } else {
            (request.graphs(n), request.graphs(n).coverage())
        };
        let scope = Scope {
            part: "all-starts".into(),
            n,
            method: "state search".into(),
            graphs: coverage,
            starts: Coverage::all("every configuration"),
            schedules: Request { daemon: Some(daemon), ..request.clone() }.every_schedule(),
            bounds: match (name, request.modulus) {
                (K_STATE, None) => "K = n".into(),
                (UNISON, None) => "period 2D - 1, or 2 if that is less".into(),
                _ => String::new(),
            },
            claims: vec![classics::CLAIM.into()],
        };
        let chunk = (graphs.numbers() / 4096).max(1);
        let seconds = graphs.numbers() as f64 * 4f64.powi(n as i32) * 1e-6;
        Ok(Job::new(scope, graphs.units(chunk), seconds, move |unit, context| {
            let mut tally = Tally::default();
            for (_, network) in graphs.unit(unit, chunk) {
                check(
                    &network,
                    &Options { daemon, ..context.search_options() },
                    context,
                    &mut tally,
                )?;
                tally.graphs += u64::from(tally.cut.is_none());
                if tally.is_over() {
                    break;
                }
            }
            Ok(tally)
        }))
    };
    request.sizes(usize::MAX, usize::MAX).into_iter().map(job).collect()
}

fn check(network: &Network, options: &Options, context: &Context, tally: &mut Tally) -> Result<()> {
    let name = context.request.algorithm.as_str();
    let modulus = context.request.modulus.or(defaults::modulus(name, network)).unwrap_or_default();
    match name {
        K_STATE => search(DijkstraKState { modulus }, network, options, tally),
        THREE_STATE => search(DijkstraThreeState, network, options, tally),
        HSU_HUANG => search(HsuHuang, network, options, tally),
        _ => search(Unison { modulus }, network, options, tally),
    }
}

fn search(
    algorithm: impl Subject + Finite,
    network: &Network,
    options: &Options,
    tally: &mut Tally,
) -> Result<()> {
    let (starts, properties) = (algorithm.all_starts(network), algorithm.properties());
    let outcome = tally.search(&algorithm, network, &starts, &properties, options)?;
    outcome.findings.iter().for_each(|finding| tally.worst_case(finding));
    Ok(())
}
