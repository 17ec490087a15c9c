//! Decides the claims of a `.rules` file with binary decision diagrams, which hold a regular set of
//! configurations in little space however large it is. It knows no algorithm.

#![warn(missing_docs)]

mod claims;
mod cycles;
mod diagrams;
mod order;
mod space;
mod steps;
mod watch;
mod witness;

use claims::Checker;
pub use dashu_int::UBig as Count;
use diagrams::Diagrams;
use kgroup_core::{Property, RuleError, TraceError};
use kgroup_language::{Instance, State, probe::Probe, typed::Claim};
use kgroup_search::{Limit, Options, SearchError, Supervision, Verdict};
use space::{Layout, Space};
use steps::Rules;
use watch::{Watch, until_stopped};

/// A recursion is as deep as a configuration has bits. Only the part that is used takes memory.
const STACK_BYTES: usize = 1 << 28;

/// The result of [`search`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// How many configurations the types allow.
    pub configurations: Count,
    /// The limit that stopped the search, or `None` if it is complete.
    pub cut_short: Option<Limit>,
    /// For each claim that was decided before then, in order: how many starts meet its premises, and
    /// the verdict. A claim that holds apart from its `within` is [`Verdict::Refused`], and one
    /// whose counterexample is too large to confirm is [`Verdict::Incomplete`].
    pub findings: Vec<(Count, Verdict<State>)>,
}

/// Decides the claims `names` over every execution of `instance` from every configuration.
///
/// Of the options it takes the daemon, the fairness and the limits, and of the supervision the
/// observer. Every counterexample has passed [`Trace::judge`](kgroup_core::Trace::judge).
///
/// ```
/// use kgroup_core::Network;
/// use kgroup_language::{Instance, Program, Setting};
/// use kgroup_search::{Options, Supervision, Verdict};
///
/// let text = "
/// algorithm flood
/// var x : 0 .. 3
/// rule Adopt: any(w.x > v.x for w in v.neighbours) -> x := max(w.x for w in v.neighbours)
/// claim agree: terminates, ensuring all(p.x == q.x for p in V for q in p.neighbours)
/// ";
/// let path = Network::new(20, (1..20).map(|p| (p - 1, p)))?;
/// let program = Program::parse("flood.rules", text.as_bytes())?;
/// let flood = Instance::new(&program, &path, &Setting::default())?;
/// let (options, supervision) = (Options::default(), Supervision::default());
/// let outcome = kgroup_symbolic::search(&flood, &["agree"], &options, &supervision)?;
/// assert_eq!(outcome.configurations.to_string(), "1099511627776");
/// assert_eq!(outcome.findings[0].1, Verdict::Holds);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the file draws at random, a variable has too many values, or the rules or a claim have no
/// meaning in a configuration that is reached. A limit is no error.
pub fn search(
    instance: &Instance,
    names: &[&str],
    options: &Options,
    supervision: &Supervision,
) -> Result<Outcome, SearchError> {
    let program = instance.program();
    if program.draws {
        return Err(SearchError::Meaningless(format!(
            "{} draws at random, which the symbolic engine does not take; use --engine native",
            program.name
        )));
    }
    let claim = |name: &&str| {
        let property = instance.property(name).map_err(meaningless)?;
        property.validate().map_err(meaningless)?;
        Ok((
            program.claims.iter().find(|claim| claim.name == *name).expect("it is known"),
            property,
        ))
    };
    let claims = names.iter().map(claim).collect::<Result<Vec<_>, SearchError>>()?;
    let work = || RuleError::catch(|| decide(instance, &claims, options, supervision))?;
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|cause| meaningless(format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn meaningless(why: impl ToString) -> SearchError {
    SearchError::Meaningless(why.to_string())
}

fn decide(
    instance: &Instance,
    claims: &[(&Claim, Property<State>)],
    options: &Options,
    supervision: &Supervision,
) -> Result<Outcome, SearchError> {
    let probe = Probe::new(instance).map_err(meaningless)?;
    let network = &probe.network().clone();
    let order = order::narrow(network, &probe.downstream());
    let (layout, watch) = (Layout::new(&probe, &order), Watch::new(options, supervision));
    let configurations = layout.digits.iter().flatten().map(|digit| Count::from(digit.1)).product();
    let (bits, mut findings) = (layout.bits, Vec::new());
    let work = |diagrams: Diagrams, watch: &Watch| {
        watch.begin("tabulating the rules");
        let space = Space::new(diagrams.clone(), layout, probe);
        let rules = &Rules::new(space, network.clone(), options.daemon);
        let (every, fairness) = (rules.every_step(&order), options.fairness);
        let checker = Checker { instance, rules, every, fairness, watch };
        for (claim, property) in claims {
            watch.take_up(claim.name);
            let starts = checker.starts(claim);
            let verdict = match checker.decide(claim, &starts) {
                Ok(()) if claim.within.is_empty() => Verdict::Holds,
                Ok(()) => Verdict::Refused(vec!["within"]),
                Err(run) => {
                    let trace = rules.trace(instance, &run);
                    match trace.judge(instance, network, options.daemon, fairness, property) {
                        Err(TraceError::Unsettled) => Verdict::Incomplete,
                        replay => Verdict::confirmed(property.name(), trace, replay)?,
                    }
                }
            };
            findings.push((diagrams.count(&starts), verdict));
        }
        Ok::<_, SearchError>(())
    };
    let cut_short = match until_stopped(|| Diagrams::with(bits, watch, work)) {
        Ok(result) => result.map(|()| None)?,
        Err(limit) => Some(limit),
    };
    Ok(Outcome { configurations, cut_short, findings })
}

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
