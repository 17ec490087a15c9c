//! What `serve` hands to stateright.

use kgroup_harness::{Setting, case::Spec, prelude::*, replay::Explorer};
use kgroup_model::classics::HsuHuang;
use stateright::Model;

/// On one edge, where a process may point at the other. A start is clean, or drawn from a seed.
fn explorer(claims: Vec<Property<Option<Id>>>, seeds: &[Option<u64>]) -> Explorer {
    let protocol = Protocol::new("many", move |at| {
        let setup = Setup::listed(at, HsuHuang, |p| [None, Some(1 - p as Id)])?;
        Ok(claims.iter().cloned().fold(setup, Setup::claim))
    });
    let (network, spec) = (&Network::new(2, [(0, 1)]).unwrap(), &Spec::new("many"));
    let piece = protocol.build(spec, network).unwrap().piece("");
    let starts = Vec::from_iter(seeds.iter().map(|seed| match *seed {
        Some(seed) => piece.tools().unwrap().random(network, seed),
        None => piece.rules.clean(network),
    }));
    let at = Setting { network, spec };
    Explorer::new(&protocol, &at, "", Daemon::Central, &starts, starts.len()).unwrap()
}

#[test]
fn no_claim_is_dropped_however_many_there_are() {
    let claims = (0..12).map(|number| {
        let check = move |_: &_, _: &[_]| if number < 11 { Ok(()) } else { Err(String::new()) };
        Property::always(format!("claim {number}").leak(), check)
    });
    let explorer = explorer(claims.collect(), &[None]);
    let mut broken = explorer.properties();
    broken.retain(|claim| !(claim.condition)(&explorer, &explorer.init_states()[0]));
    assert!(matches!(&broken[..], [only] if only.name.ends_with("claim 11")));
}

#[test]
fn a_claim_is_judged_only_from_the_starts_that_meet_its_premise() {
    let never = Property::always("never", |_, _: &[Option<Id>]| Err("it fails".into()));
    let claims = vec![never.assuming(|_, start| start[0].is_some())];
    let explorer = explorer(claims, &Vec::from_iter((0..16).map(Some)));
    let mut verdicts = Vec::new();
    for start in explorer.init_states() {
        let (text, kept) =
            (format!("{start:?}"), (explorer.properties()[0].condition)(&explorer, &start));
        assert_eq!(kept, text.contains("process 0\n    value = ⊥"), "{text}");
        assert_eq!(kept, !text.contains("breaks never: it fails"), "{text}");
        verdicts.push(kept);
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}
