//! Where pictures put the processes.

use kgroup_core::{Network, layout::places};

#[test]
fn edges_are_about_one_long_and_processes_stay_apart() {
    let star = |n| Network::new(n, (1..n).map(|p| (0, p))).unwrap();
    let ring = |n| Network::new(n, (0..n).map(|p| (p, (p + 1) % n))).unwrap();
    // The last has twice as many processes as pivots.
    for network in [star(2), star(3), star(12), ring(3), ring(12), ring(96)] {
        let points = places(&network);
        assert_eq!(points, places(&network));
        for (p, q) in (0..network.n()).flat_map(|p| (0..p).map(move |q| (p, q))) {
            let most = if network.adjacent(p, q) { 2.0 } else { f64::INFINITY };
            let distance = (points[p][0] - points[q][0]).hypot(points[p][1] - points[q][1]);
            assert!((0.3..most).contains(&distance), "{p}-{q}");
        }
    }
}
