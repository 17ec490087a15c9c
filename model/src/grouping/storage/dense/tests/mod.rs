use super::Lanes;

#[test]
fn both_shuffles_look_up_every_index() {
    let table: [u8; 16] = std::array::from_fn(|lane| 3 * lane as u8);
    for first in 0..=u8::MAX {
        let indices = std::array::from_fn(|lane| first.wrapping_add(5 * lane as u8));
        let expected = indices.map(|at| table.get(usize::from(at)).copied().unwrap_or(u8::MAX));
        assert_eq!(Lanes::of(table).at(Lanes::of(indices)).cells(), expected);
        assert_eq!(Lanes::of(table).shuffled(Lanes::of(indices)).cells(), expected);
    }
}
