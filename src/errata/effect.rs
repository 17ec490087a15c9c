//! Which claims each switch bears on.

use kgroup_model::composition::Priority;
use kgroup_model::grouping::{Switch, Switches};
use kgroup_properties::catalog::{self, Name::*, texts};

use crate::error::{Result, bail};

/// The claims whose waves the printed order of the loop can hold up.
const HELD_UP: &[&str] = &texts([Lemma1, Lemma5, Lemma6, Lemma7, Lemma10, Lemma11, Theorem1]);

fn reorders(switch: Switch) -> bool {
    Switches::from(switch).priority() == Priority::Printed
}

/// The claims that a switch restates, and how.
fn restated(switch: Switch) -> Option<(&'static [&'static str], &'static str)> {
    Some(match switch {
        Switch::PotentialTail => {
            (&const { texts([Potential]) }, "it must fall from anywhere outside Cgoal")
        }
        _ if reorders(switch) => {
            (HELD_UP, "the loop has the paper's priorities, and each wave may take 4D rounds more")
        }
        Switch::InitRounds => {
            (&const { texts([Lemma12]) }, "the bound has 1 in place of D, so it is 4k + 13 rounds")
        }
        Switch::LargeKRounds => {
            (&const { texts([RoundBound]) }, "the bound has 400 min(k, D) in place of 400k")
        }
        _ => return None,
    })
}

/// The claim in words, and then how `printed` changes them.
pub(crate) fn statement(claim: &str, printed: Switches) -> Vec<String> {
    let Some(catalog::Claim { name, source, statement, .. }) = catalog::find(claim) else {
        return Vec::new();
    };
    let change = |switch: Switch| {
        let (_, how) = restated(switch).filter(|(claims, _)| claims.contains(&claim))?;
        Some(format!("It is judged here as printed ({switch}): {how}."))
    };
    let changes = Vec::from_iter(printed.iter().filter_map(change));
    let version = if changes.is_empty() { "" } else { ", as repaired" };
    [vec![format!("Claim {name} ({source}){version}: {statement}")], changes].concat()
}

/// Refuses a switch that changes none of the `claims` checked under it, since a pass would seem to
/// clear the paper. Of `all`, one that matters is enough.
pub(crate) fn require_effect<'a>(
    printed: Switches,
    claims: impl Fn(Switch) -> Vec<&'a str>,
) -> Result<()> {
    let runs_grouping = |claim: &&str| {
        catalog::find(claim).is_some_and(|claim| !matches!(claim.checked_by, "tree" | "waves"))
    };
    let runs_loop = |claim: &&str| {
        catalog::includes(Theorem2.text(), claim)
            || catalog::find(claim).is_some_and(|claim| claim.checked_by == "waves")
    };
    let matters = |switch: Switch| match restated(switch) {
        _ if reorders(switch) => claims(switch).iter().any(runs_loop),
        Some((changed, _)) => claims(switch).iter().any(|claim| changed.contains(claim)),
        None => claims(switch).iter().any(runs_grouping),
    };
    if printed.iter().count() == Switch::ALL.len() && printed.iter().any(matters) {
        return Ok(());
    }
    let Some(idle) = printed.iter().find(|&switch| !matters(switch)) else { return Ok(()) };
    let changes = match restated(idle) {
        _ if reorders(idle) => "the order of the loop's lines".into(),
        Some((changed, _)) => format!("the statement of {}", changed.join(", ")),
        None => "the rules of Init, E or Merge".into(),
    };
    bail!(
        "--as-printed {idle} does not apply: it changes {changes}, and nothing that \
         this command would check depends on that"
    )
}

/// The claims whose statement the repair behind `switch` corrects.
pub(crate) fn restates(switch: Switch) -> &'static [&'static str] {
    restated(switch).filter(|_| !reorders(switch)).map_or(&[], |(claims, _)| claims)
}
