//! Which cells of a layer hear which, found by probing the real action.
//!
//! Each formula takes the best of what the neighbours offer one by one. So its answers to one
//! neighbour at a time, while the others hold the first or the last content, determine it. M1
//! and M2 rank offers in an order of their own, so there the others hold each content in turn.
//! None of this need be true of an edited formula, which is therefore not probed.

use kgroup_model::{
    Algorithm, View,
    grouping::{BORDER, FAR},
};

use super::cells::{Cell, Content, Layer};

/// A transition system over some cells, up to the numbering of the cells.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape {
    contents: Vec<Content>,
    /// The distinct lists of answers, sorted.
    answers: Vec<Vec<Content>>,
    /// For each ordered pair of cells, its list and whether the daemon keeps the two apart.
    pairs: Vec<(usize, bool)>,
}

/// `answers[a][b]`: what cell a turns to as cell b varies; empty if b makes no difference. On the
/// diagonal, what it turns to against each background.
fn probe(layer: &Layer, cells: &[Cell], contents: &[Content]) -> Vec<Vec<Vec<Content>>> {
    let (actions, mut states) = (layer.rules.only(layer.actions.clone()), layer.settled.to_vec());
    let ends = [contents[0], contents[contents.len() - 1]];
    let backgrounds = if matches!(layer.x, BORDER | FAR) { contents } else { &ends };
    let answer = |cell: Cell, states: &[_]| {
        let v = View::new(layer.network, states, cell.process);
        let moved = actions.enabled(v).map(|action| actions.execute(v, action, 0));
        layer.read(cell, moved.as_ref().unwrap_or(v.state()))
    };
    let mut answers = vec![vec![Vec::new(); cells.len()]; cells.len()];
    for &background in backgrounds {
        cells.iter().for_each(|&cell| layer.write(cell, &mut states[cell.process], background));
        (0..cells.len()).for_each(|a| answers[a][a].push(answer(cells[a], &states)));
        for (b, &varied) in cells.iter().enumerate() {
            let hears = |&a: &usize| layer.network.adjacent(cells[a].process, varied.process);
            for &content in contents {
                layer.write(varied, &mut states[varied.process], content);
                for a in (0..cells.len()).filter(hears) {
                    answers[a][b].push(answer(cells[a], &states));
                }
            }
            layer.write(varied, &mut states[varied.process], background);
        }
    }
    for (a, row) in answers.iter_mut().enumerate() {
        let alone = row[a].iter().flat_map(|&answer| std::iter::repeat_n(answer, contents.len()));
        let unmoved: Vec<_> = alone.collect();
        let deaf = row.iter_mut().enumerate().filter(|(b, list)| *b != a && **list == unmoved);
        deaf.for_each(|(_, list)| list.clear());
    }
    answers
}

/// Splits `cells` into sets that do not hear each other. `exclusive` says whether the daemon keeps
/// neighbours from moving together.
pub(super) fn split(layer: &Layer, cells: &[Cell], exclusive: bool) -> Vec<(Vec<Cell>, Shape)> {
    let contents = layer.contents();
    let answers = probe(layer, cells, &contents);
    let linked = |a: usize, b: usize| !answers[a][b].is_empty() || !answers[b][a].is_empty();
    let (mut left, mut pieces) = (Vec::from_iter(0..cells.len()), Vec::new());
    while let Some(first) = left.pop() {
        let mut piece = vec![first];
        while let Some(at) = left.iter().position(|&a| piece.iter().any(|&b| linked(a, b))) {
            piece.push(left.remove(at));
        }
        let lists = piece.iter().flat_map(|&a| piece.iter().map(move |&b| (a, b)));
        let mut distinct: Vec<_> = lists.clone().map(|(a, b)| answers[a][b].clone()).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let describe = |(a, b): (usize, usize)| {
            let apart = exclusive && layer.network.adjacent(cells[a].process, cells[b].process);
            (distinct.partition_point(|list| *list < answers[a][b]), apart)
        };
        let matrix: Vec<_> = lists.map(describe).collect();
        let mut pairs = matrix.clone();
        lower_by_renumbering(&matrix, &mut Vec::from_iter(0..piece.len()), 0, &mut pairs);
        let shape = Shape { contents: contents.clone(), answers: distinct, pairs };
        pieces.push((piece.into_iter().map(|a| cells[a]).collect(), shape));
    }
    pieces
}

/// Lowers `least` to the least form of the square `matrix` under any `order` with this `fixed` prefix.
fn lower_by_renumbering<T: Copy + Ord>(
    matrix: &[T],
    order: &mut [usize],
    fixed: usize,
    least: &mut Vec<T>,
) {
    let size = order.len();
    if fixed == size {
        let form = order.iter().flat_map(|&a| order.iter().map(move |&b| matrix[a * size + b]));
        if form.clone().lt(least.iter().copied()) {
            *least = form.collect();
        }
    }
    for next in fixed..size {
        order.swap(fixed, next);
        lower_by_renumbering(matrix, order, fixed + 1, least);
        order.swap(fixed, next);
    }
}
