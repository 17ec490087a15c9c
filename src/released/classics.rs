//! The fingerprint that files give for the classics. Their code is in that of [`super::code()`] too.

use kgroup_harness::{family::Family, output};
use kgroup_model::{Finite, View, classics::*};

/// A digest of every move that each of them can make on a ring of four.
pub(crate) fn fingerprint() -> String {
    let tables = [
        moves(DijkstraKState { modulus: 4 }),
        moves(DijkstraThreeState),
        moves(HsuHuang),
        moves(Unison { modulus: 4 }),
    ];
    output::digest(tables.concat())
}

fn moves<A: Finite>(rules: A) -> String {
    let (ring, mut table) = (Family::Ring.network(4, 0).expect("a ring"), String::new());
    for states in rules.all_starts(&ring).iter() {
        for v in (0..ring.n()).map(|p| View::new(&ring, &states, p)) {
            let mut moves = Vec::new();
            if let Some(action) = rules.enabled(v) {
                let outcomes = 0..rules.outcomes(v, action);
                moves.extend(outcomes.map(|outcome| (action, rules.execute(v, action, outcome))));
            }
            table += &serde_json::json!(moves).to_string();
        }
    }
    table
}
