//! These reach no protocol, which would compile the whole program once more.

use kgroup_harness::case::Case;

use super::*;

#[test]
fn only_a_witness_that_fails_as_printed_and_holds_repaired_confirms() {
    let (file, text) = witnesses(ERRATA[0].name).next().unwrap();
    let replay = |verdict: &Replayed| Replay {
        case: Case::parse(text).unwrap(),
        verdict: verdict.clone(),
        counts: Default::default(),
        terminal: true,
        remarks: Vec::new(),
    };
    let exit = |replays| Errata(vec![Entry::new(&ERRATA[0], replays, None)]).exit();
    let (fails, holds) = (&Replayed::Violated(String::new(), 0), &Replayed::Unbroken);
    for (printed, repaired, expected) in [
        (fails, holds, Exit::Held),
        (holds, holds, Exit::Violated),
        (fails, fails, Exit::Violated),
        (fails, &Replayed::Undecided(1), Exit::Violated),
    ] {
        let replays = Replays::new(file, &replay(printed), &replay(repaired)).unwrap();
        assert_eq!(exit(vec![replays]), expected, "{printed:?}, then {repaired:?}");
    }
    assert_eq!(exit(Vec::new()), Exit::Violated);
}

#[test]
fn a_series_confirms_no_other_defect_than_its_own() {
    let erratum = ERRATA.iter().find(|erratum| erratum.name == Switch::BorderChain).unwrap();
    let measure = |undone| erratum.series.as_ref().unwrap().measure(series::border_chain, undone);
    assert!(measure(Switch::BorderChain).confirmed);
    assert!(!measure(Switch::DoubleStamp).confirmed);
}
