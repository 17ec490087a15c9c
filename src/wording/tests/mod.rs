use kgroup_properties::catalog;

use super::PARTS;

#[test]
fn every_gap_is_about_a_known_claim_and_part() {
    assert!(!PARTS.gaps.is_empty());
    for gap in &PARTS.gaps {
        assert!(catalog::find(gap.claim).is_some(), "{gap:?}");
        assert!(PARTS.part_notes.iter().any(|note| note.name == gap.part), "{gap:?}");
    }
}
