use std::collections::BTreeSet;

use kgroup_model::Starts;

use super::*;

/// The shape of every BFS tree from every root of every graph.
fn all_shapes(n: usize) -> BTreeSet<Shape> {
    let mut shapes = BTreeSet::new();
    for (network, root) in graphs::connected(n).flat_map(|g| (0..n).map(move |r| (g.clone(), r))) {
        let depth = network.distances(root);
        let choices = |p: usize| {
            let nearer = network.neighbours(p).iter().filter(|&&q| depth[q] < depth[p]);
            nearer.map(|&q| Some(q)).chain((p == root).then_some(None)).collect()
        };
        let trees = Starts::Product((0..n).map(choices).collect());
        shapes.extend(trees.iter().map(|parents| shape(&network, &parents)));
    }
    shapes
}

#[test]
fn the_chosen_graphs_give_every_rooted_bfs_tree_exactly_once() {
    for (n, count) in (2..=MAX_SHAPE).zip([1, 3, 11]) {
        let chosen = graphs::connected(n).filter(is_first_of_its_shape);
        let mut shapes: Vec<_> = chosen.map(|network| built_shape(&network)).collect();
        shapes.sort();
        assert_eq!(shapes.len(), count);
        assert_eq!(shapes, Vec::from_iter(all_shapes(n)));
    }
}
