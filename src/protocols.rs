//! k-grouping, the toy loop and their parts, as the harness knows them.

use std::sync::Arc;

use kgroup_harness::protocol::{Hooks, Param, Usual};
use kgroup_harness::{Error, Instance, Protocol, Result, Setting, bail, case::Spec};
use kgroup_model::grouping::{Dense, Grouping, Sparse, Storage, Switches};
use kgroup_model::{Network, rules};
use kgroup_properties::{Subject, Visitor, catalog::Name, grouping::WHOLE, waves::COUNTING};
use serde_json::json;

use crate::params::{self, AS_PRINTED, K, MODULUS};
use crate::{classics, errata, hunt, parts::Parts, released, replay_hints::PaperTerms};
use crate::{run::ToSilence, shrink_hints::GroupingHints};

/// For a random start of `worst`.
const FALSE_IDS: usize = 2;
const WATCHED: &str = "watched";

fn diameter_bound(usual: Usual) -> Param {
    let help =
        "The diameter bound of k-grouping [default: 1 to n; for serve, 1; for study, 1,2,4,16,64]";
    Param { flag: Some(("k", "K")), shrinks: true, ..Param::new(K, help, usual) }
}

fn as_printed() -> Param {
    let help = "Undo these repairs to the paper; `explore errata` lists them";
    Param {
        flag: Some(("as-printed", "NAME,...|all")),
        list: Some(|texts| Ok(json!(texts.join(",").parse::<Switches>()?))),
        ..Param::new(AS_PRINTED, help, Usual::Value(json!([])))
    }
}

/// What all three share.
fn hooks() -> Hooks {
    Hooks {
        shrink_hints: Some(Arc::new(GroupingHints)),
        replay_hints: Some(Arc::new(PaperTerms)),
        fingerprint: Some(|spec| rules::fingerprint(params::printed(spec))),
        claims_fingerprint: Some(released::code),
        check_params: Some(check_params),
        file_prefix: Some(|spec| match Vec::from_iter(params::printed(spec).iter())[..] {
            [] => None,
            [only] => Some(only.name()),
            _ => Some("as-printed"),
        }),
        past: Some(released::PAST),
        ..Hooks::default()
    }
}

fn check_params(command: &str, given: &Spec) -> Result<()> {
    let k: Option<u32> = given.get(K)?;
    match command {
        "worst" | "run" if given.name == WHOLE && k.is_none() => {
            bail!("k-grouping needs a diameter bound; give one with --k")
        }
        "study" => Ok(Grouping::<Sparse>::new(k.unwrap_or(1), Switches::default()).map(drop)?),
        "worst" | "serve" | "run" => {
            let judged: &[Name] = match (given.name == WHOLE, command) {
                (true, "worst") => &[Name::Silence, Name::RoundBound],
                (true, _) => &[Name::Silence],
                (false, _) => &[Name::Theorem1],
            };
            let judged = |_| judged.iter().map(|name| name.text()).collect();
            errata::require_effect(params::printed(given), judged)
        }
        _ if k.is_some_and(|k| !(1..=Dense::MAX_K).contains(&k)) => {
            bail!("--k must be between 1 and {} in a search", Dense::MAX_K)
        }
        _ => Ok(()),
    }
}

/// What the one table of the study's algorithms is asked for.
fn named(at: &Setting) -> Result<kgroup_properties::Spec> {
    let mut spec = kgroup_properties::Spec::new(&at.spec.name);
    (spec.k, spec.modulus) = (at.param(K)?, at.param(MODULUS)?);
    (spec.watched, spec.as_printed) = (at.param(WATCHED)?, at.param(AS_PRINTED)?);
    Ok(spec)
}

struct ForEveryCommand;

impl Visitor for ForEveryCommand {
    type Output = Instance;

    fn visit<A: Subject>(self, algorithm: A) -> Instance {
        Instance::of(algorithm)
    }
}

struct ForReplays;

impl Visitor for ForReplays {
    type Output = (Instance, Spec);

    fn visit<A: Subject>(self, algorithm: A) -> Self::Output {
        let built = algorithm.spec().into();
        (Instance::replayed(algorithm), built)
    }
}

pub(crate) fn k_grouping() -> Protocol {
    let build =
        |at: &Setting| named(at)?.visit_whole(at.network, ForEveryCommand).map_err(Error::new);
    let each = Arc::new(|network: &Network| (1..=network.n()).map(|k| json!(k)).collect());
    Protocol::new(WHOLE, build)
        .with(diameter_bound(Usual::Each(each, "k from 1 to n".into())))
        .with(as_printed())
        .false_ids(FALSE_IDS)
        .hooks(Hooks {
            planner: Some(Arc::new(Parts)),
            fuzzer: Some(hunt::fuzz::plan),
            runner: Some(Arc::new(ToSilence)),
            ..hooks()
        })
}

fn watched() -> Param {
    let help = "The process that lemma-4 speaks of, with --algorithm waves";
    Param::new(WATCHED, help, Usual::Absent)
}

/// The loop around a toy A that takes `modulus - 1` moves at each process.
pub(crate) fn waves() -> Protocol {
    Protocol::new(COUNTING, |at| named(at)?.visit_toy(ForEveryCommand).map_err(Error::new))
        .with(classics::modulus(Usual::Value(json!(2))))
        .with(watched())
        .with(as_printed())
        .hooks(Hooks { commands: Some(&["worst"]), ..hooks() })
}

/// Init, Merge, their layers, the tree and three more toys, which only regression files name.
pub(crate) fn parts() -> Protocol {
    let build = |at: &Setting| {
        let (instance, built) = named(at)?.visit_part(ForReplays).map_err(Error::new)?;
        let asked = Spec::from(named(at)?);
        match asked.params.iter().find(|&(name, value)| built.value(name) != Some(value)) {
            Some((name, _)) => bail!("{name} does not apply to {}", asked.name),
            None => Ok(instance),
        }
    };
    Protocol::new("", build)
        .with(diameter_bound(Usual::Absent))
        .with(watched())
        .with(as_printed())
        .false_ids(FALSE_IDS)
        .hooks(Hooks { commands: Some(&[]), is_fallback: true, ..hooks() })
}
