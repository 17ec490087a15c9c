use super::code::{RELEASED, SAME_AS_RELEASED, digest, mapped};

#[test]
fn only_the_pinned_code_shares_results_with_the_release() {
    assert_eq!(mapped("a".into(), "a\n"), RELEASED);
    assert_eq!(mapped("b".into(), "a\n"), "b");
}

#[test]
fn the_code_is_pinned() {
    let advice = "if no result has changed, run scripts/pin-results.sh";
    assert_eq!(digest(), SAME_AS_RELEASED.trim(), "{advice}");
}

#[test]
fn the_rules_are_those_under_which_old_units_stand() {
    assert_eq!(
        [super::rules_now(), super::classics()],
        [super::UNEDITED, super::UNEDITED_CLASSICS]
    );
}
