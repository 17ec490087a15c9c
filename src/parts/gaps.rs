//! Where a part checks less than the whole of a claim.

/// A claim, a part, whether its rows sample, and what they then cover.
const PARTIAL: &[(&str, &str, bool, &str)] = &[
    ("lemma-12", "layers", false, "exhausts that Init ends, and not its bound on rounds"),
    ("lemma-12", "sat", false, "exhausts that there is no error where Init ends"),
    ("lemma-16", "iterations", false, "runs one schedule; that all of them end is lemma-17"),
    ("lemma-16", "sat", false, "exhausts the copy; that Merge ends is lemma-17"),
    ("lemma-17", "layers", false, "exhausts that Merge ends, and not its bound on rounds"),
    ("space", "sampled", true, "checks it in about 1 run in 512, unless no other claim is asked"),
];

/// What `part` covers of `claim`, if that is not all of it.
pub(crate) fn covers(claim: &str, part: &str, sampled: bool) -> Option<&'static str> {
    let entry = PARTIAL.iter().find(|entry| (entry.0, entry.1, entry.2) == (claim, part, sampled));
    entry.map(|entry| entry.3)
}

/// Rows that each check a piece of `claim`, and so exhaust it only together.
pub(crate) fn pieces(claim: &str) -> &'static [&'static str] {
    match claim {
        "spanning-tree" => &["tree/election", "tree/depth"],
        "lemma-12" => &["layers", "sat"],
        _ => &[],
    }
}
