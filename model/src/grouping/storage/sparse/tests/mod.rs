use std::collections::BTreeMap;

use rand::Rng as _;

use super::*;
use crate::grouping::TARGET;

#[test]
fn vectors_and_single_entries_agree_with_a_map_at_every_width() {
    let rng = &mut crate::seeded(1);
    let (mut tables, mut map) = (Sparse::default(), BTreeMap::new());
    for _ in 0..200 {
        let (ids, values) = (!0 >> rng.random_range(0..32), !0 >> rng.random_range(0..32));
        for _ in 0..rng.random_range(0..40) {
            let (id, value) = (rng.random_range(0..ids), rng.random_range(0..=values));
            tables.set(TARGET, id, value);
            tables.set(DOMAIN, id, TRUE);
            map.insert(id, value);
        }
        let thin_out = |(block, place): (Id, Place)| {
            let leaving =
                place.domain & super::super::lanes::Mask(rng.random::<u16>() & rng.random::<u16>());
            leaving.ids(block).for_each(|id| assert!(map.remove(&id).is_some()));
            Turnover { block, entering: Mask::default(), leaving }
        };
        let mut changes: Vec<_> = tables.blocks().map(thin_out).collect();
        tables.turn_over(&mut changes, true);
        assert_eq!(tables.known().count(), map.len());
        for block in map.keys().map(|&id| locate(id).0).chain(0..9) {
            let vector = tables.array(TARGET, tables.place(block)).values();
            for (id, value) in Mask::all(true).ids(block).zip(vector) {
                let expected = *map.get(&id).unwrap_or(&BOTTOM);
                assert_eq!((value, tables.get(TARGET, id)), (expected, expected));
            }
        }
    }
}
