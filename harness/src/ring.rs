//! Left and right on the rings of [`Protocol::on_rings`](crate::Protocol::on_rings), whose
//! identifiers rise once around them.

use kgroup_model::View;

/// Whether this is the process with the least identifier.
pub fn is_first<S>(v: View<S>) -> bool {
    v.neighbours().all(|(id, _)| id > v.id())
}

/// Whether this is the process with the greatest identifier.
pub fn is_last<S>(v: View<S>) -> bool {
    v.neighbours().all(|(id, _)| id < v.id())
}

/// The state of the process before this one. That of the first is the last.
pub fn predecessor<'a, S>(v: View<'a, S>) -> &'a S {
    let before = v.neighbours().max_by_key(|&(id, _)| (id < v.id(), id));
    before.expect("a process has a neighbour").1
}

/// The state of the process after this one. That of the last is the first.
pub fn successor<'a, S>(v: View<'a, S>) -> &'a S {
    let after = v.neighbours().min_by_key(|&(id, _)| (id < v.id(), id));
    after.expect("a process has a neighbour").1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::family::Family;

    #[test]
    fn every_process_of_a_ring_tells_its_sides_apart() {
        for n in 2..6 {
            let (ring, states) = (Family::Ring.network(n, 0).unwrap(), Vec::from_iter(0..n));
            for p in 0..n {
                let v = View::new(&ring, &states, p);
                assert_eq!((*predecessor(v), *successor(v)), ((p + n - 1) % n, (p + 1) % n));
                assert_eq!((is_first(v), is_last(v)), (p == 0, p == n - 1));
            }
        }
    }
}
