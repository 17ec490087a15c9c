//! Which searches go to the symbolic engine, and entering its results.

use kgroup_core::{Daemon, Id, Network};
use kgroup_search::{Options, Verdict};
use kgroup_symbolic::Count;

use super::{instance, program};
use crate::{Case, Context, Engine, Error, Family, Request, Result, Spec, Tally, bail};
use crate::{cli::Chosen, output};

/// The explicit engine numbers fewer configurations than this.
const TOO_MANY: u64 = 1 << 31;
/// On the way to such a size, it is left only the searches that take it a second or so.
const SLOW: u64 = 1 << 22;
const BOUNDS: &str = "all of it holds but `within`, which the symbolic engine does not decide and --engine native does";

/// Turns `request` over to the symbolic engine if the user asks for that, or names no `engine` and
/// the greatest size is too large for the explicit one.
pub fn route(chosen: &Chosen, engine: Option<Engine>, request: &mut Request) -> Result<()> {
    let file = match engine {
        Some(Engine::Symbolic) => suitable(chosen, request)?,
        None if let Ok(file) = suitable(chosen, request)
            && is_too_large(&file, request) =>
        {
            output::notice("note: too many configurations to list; using the symbolic engine");
            request.symbolic_from = Some(SLOW);
            file
        }
        _ => return Ok(()),
    };
    if chosen.given.rules_text().is_none() {
        // The question stays the one that was put to the compiled algorithm.
        request.daemon = request.daemon.or(chosen.protocol.daemon).or(Some(Daemon::Distributed));
        request.params = Request::new(&file.given).params;
    }
    Ok(())
}

/// The algorithm as a file, unless the symbolic engine cannot answer `request`.
fn suitable<'a>(chosen: &Chosen<'a>, request: &Request) -> Result<Chosen<'a>> {
    let file = chosen.as_file().map_err(|why| Error::new(format!("--engine symbolic: {why}")))?;
    let asked = serde_json::json!(request);
    if let Some(option) = ["links", "faults"].into_iter().find(|&key| !asked[key].is_null()) {
        bail!("--engine symbolic does not take --{option}; use --engine native");
    }
    if program(&file.given)?.draws {
        bail!("--engine symbolic does not take `random` or `coin`; use --engine native");
    }
    Ok(file)
}

/// Where the graphs are not given, it tries those with the least and the greatest degrees.
fn is_too_large(file: &Chosen, request: &Request) -> bool {
    let shapes = [Family::Path, Family::Ring, Family::Star, Family::Clique];
    let built = shapes.iter().filter(|_| request.given.is_none());
    let built = Vec::from_iter(built.filter_map(|family| family.network(request.n, 0).ok()));
    request.networks.iter().chain(&built).any(|graph| {
        let (n, spare) = (graph.n() as Id, file.protocol.false_ids as Id);
        let Ok(network) = graph.clone().with_ids((0..n).collect(), n + spare) else { return false };
        file.protocol.shape.admits(graph) && has_at_least(&file.on(&network), &network, TOO_MANY)
    })
}

/// A mistake, or a variable with no bound, is left for the explicit engine to report.
fn has_at_least(spec: &Spec, network: &Network, configurations: u64) -> bool {
    let Ok(rules) = instance(spec, network) else { return false };
    let all = (0..network.n()).try_fold(1u128, |all, p| Some(all.saturating_mul(rules.count(p)?)));
    all >= Some(configurations.into())
}

/// If this search is for the symbolic engine: decides the wanted claims from every configuration,
/// enters the result, and returns `true`.
pub fn search(
    spec: &Spec,
    network: &Network,
    context: &Context,
    options: &Options,
    tally: &mut Tally,
) -> Result<bool> {
    let is_large = context.request.symbolic_from.is_some_and(|it| has_at_least(spec, network, it));
    if !is_large && context.request.engine != Engine::Symbolic {
        return Ok(false);
    }
    let rules = instance(spec, network)?;
    let claims = rules.program().claims.iter();
    let claims = Vec::from_iter(claims.filter(|claim| context.request.wants(claim.name)));
    let names = Vec::from_iter(claims.iter().map(|claim| claim.name));
    let outcome = kgroup_symbolic::search(&rules, &names, options, &context.supervision)?;
    let at_most = |count: &Count| u64::try_from(count).unwrap_or(u64::MAX);
    tally.add_configurations(&outcome.configurations.to_string());
    outcome.cut_short.inspect(|limit| tally.cut(limit.to_string()));
    for (claim, (starts, verdict)) in claims.iter().zip(&outcome.findings) {
        tally.met(claim.name, at_most(starts));
        if !claim.assuming.is_empty() {
            tally.claim(claim.name).admit(at_most(starts), at_most(&outcome.configurations));
        }
        match verdict {
            Verdict::Holds => {}
            Verdict::Refused(_) => tally.undecided(claim.name, BOUNDS),
            Verdict::Incomplete => {
                tally.undecided(claim.name, "a counterexample is too large to confirm")
            }
            Verdict::Violated(trace, _) => {
                let schedule = (options.daemon, options.fairness);
                let case = Case::of_spec(spec.clone(), network, schedule, trace, None);
                tally.fail(Case { claim: Some(claim.name.into()), ..case });
            }
        }
    }
    Ok(true)
}
