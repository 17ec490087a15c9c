use super::*;
use crate::protocols;

fn registry() -> Registry {
    let protocols = vec![protocols::k_grouping(), protocols::waves(), protocols::parts()];
    Registry { command: String::new(), protocols, language: None, linked: <_>::default() }
}

#[test]
fn a_witness_that_does_not_fail_confirms_nothing() {
    let (file, text) = witnesses(ERRATA[0].name).next().unwrap();
    let mut case = registry().parse(text).unwrap();
    case.claim = Some("group-count".into());
    let harmless = Replays::of(&registry(), (file, case.text().leak())).unwrap();
    for witnesses in [vec![harmless], Vec::new()] {
        assert_eq!(Errata(vec![Entry::new(&ERRATA[0], witnesses)]).exit(), Exit::Violated);
    }
}

#[test]
fn a_series_confirms_no_other_defect_than_its_own() {
    let own = Switch::BorderChain;
    let series =
        ERRATA.iter().find(|erratum| erratum.name == own).unwrap().series.as_ref().unwrap();
    assert!(series.measure(own, own).confirmed);
    assert!(!series.measure(own, Switch::DoubleStamp).confirmed);
}
