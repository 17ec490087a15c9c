//! Writes a graph on the nodes 1..=n in each format, sharing no code with the readers.

use kgroup_formats::Format;

pub const FORMATS: [Format; 10] = [
    Format::EdgeList,
    Format::Dot,
    Format::Graph6,
    Format::Sparse6,
    Format::GraphMl,
    Format::Gml,
    Format::Json,
    Format::Dimacs,
    Format::MatrixMarket,
    Format::Pajek,
];

/// `edges` index the nodes from 0, and may hold self-loops and repeats.
pub fn write(format: Format, n: usize, edges: &[(usize, usize)]) -> String {
    let m = edges.len();
    let nodes = |item: &dyn Fn(usize) -> String| (1..=n).map(item).collect::<Vec<_>>();
    let links = |item: &dyn Fn(usize, usize) -> String| {
        edges.iter().map(|&(a, b)| item(a + 1, b + 1)).collect::<Vec<_>>()
    };
    let pairs = links(&|a, b| format!("{a} {b}\n")).concat();
    match format {
        // Self-loops carry the isolated nodes.
        Format::EdgeList => {
            format!("from to\n{pairs}{}", nodes(&|v| format!("{v} {v}\n")).concat())
        }
        Format::Dot => {
            let edges = links(&|a, b| format!("{a} -- \"{b}\" [w=1];\n")).concat();
            format!("graph g {{\n{edges}{}}}\n", nodes(&|v| format!("{v}\n")).concat())
        }
        Format::Graph6 => {
            let joined = |a, b| edges.contains(&(a, b)) || edges.contains(&(b, a));
            nauty_line(n, (0..n).flat_map(|b| (0..b).map(move |a| joined(a, b))).collect(), false)
        }
        Format::Sparse6 => format!(":{}", nauty_line(n, sparse_bits(n, edges), true)),
        Format::GraphMl => {
            let edges = links(&|a, b| format!("<edge source='{a}' target='{b}'/>\n")).concat();
            format!(
                "<graphml><graph>\n{}{edges}</graph></graphml>\n",
                nodes(&|v| format!("<node id='{v}'/>\n")).concat()
            )
        }
        Format::Gml => {
            let edges = links(&|a, b| format!("edge [ source {a} target {b} ]\n")).concat();
            format!("graph [\n{}{edges}]\n", nodes(&|v| format!("node [ id {v} ]\n")).concat())
        }
        Format::Json => {
            let edges = links(&|a, b| format!("{{\"source\":{a},\"target\":{b}}}")).join(",\n");
            format!(
                "{{\"nodes\":[{}],\n\"links\":[{edges}]}}\n",
                nodes(&|v| format!("{{\"id\":{v}}}")).join(",")
            )
        }
        Format::Dimacs => {
            format!("p edge {n} {m}\n{}", links(&|a, b| format!("e {a} {b}\n")).concat())
        }
        Format::MatrixMarket => {
            format!("%%MatrixMarket matrix coordinate pattern general\n{n} {n} {m}\n{pairs}")
        }
        Format::Pajek => format!("*Vertices {n}\n*Edges\n{pairs}"),
        _ => unimplemented!("no writer for {format:?}"),
    }
}

fn binary(value: usize, width: u32) -> impl Iterator<Item = bool> {
    (0..width).rev().map(move |bit| value >> bit & 1 == 1)
}

fn sparse_bits(n: usize, edges: &[(usize, usize)]) -> Vec<bool> {
    let width = n.next_power_of_two().ilog2();
    let mut sorted: Vec<_> = edges.iter().map(|&(a, b)| (a.max(b), a.min(b))).collect();
    sorted.sort_unstable();
    let (mut bits, mut current) = (Vec::new(), 0);
    for (high, low) in sorted {
        if high > current + 1 {
            bits.extend(binary(high, width + 1));
        }
        bits.push(high == current + 1);
        bits.extend(binary(low, width));
        current = high;
    }
    bits
}

fn nauty_line(n: usize, body: Vec<bool>, padding: bool) -> String {
    let size: Vec<bool> =
        if n < 63 { binary(n, 6).collect() } else { binary(63 << 18 | n, 24).collect() };
    let mut bits = [size, body].concat();
    bits.resize(bits.len().next_multiple_of(6), padding);
    let character =
        |six: &[bool]| char::from(63 + six.iter().fold(0, |value, &bit| 2 * value + u8::from(bit)));
    bits.chunks(6).map(character).chain(['\n']).collect()
}
