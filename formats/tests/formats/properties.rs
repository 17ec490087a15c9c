//! Seeded property tests. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` change the seed and the effort.

use std::collections::BTreeSet;

use kgroup_formats::{Format, NamedGraph, ReadOptions, parse};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::writers::{FORMATS, write};
use crate::{file, file_with};

fn config() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    println!("seed: {:?}", config.rng_seed);
    config
}

fn graphs(max_nodes: usize) -> BoxedStrategy<(usize, Vec<(usize, usize)>)> {
    (2..=max_nodes).prop_flat_map(|n| (Just(n), vec((0..n, 0..n), 0..2 * n))).boxed()
}

fn simple(edges: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let set: BTreeSet<_> =
        edges.iter().filter(|(a, b)| a != b).map(|&(a, b)| (a.min(b), a.max(b))).collect();
    set.into_iter().collect()
}

fn encode(text: &str, encoding: u8) -> Vec<u8> {
    match encoding {
        0 => text.into(),
        1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

/// By Floyd and Warshall.
fn slow_diameter(graph: &NamedGraph) -> usize {
    let n = graph.names().len();
    let mut distance = vec![n; n * n];
    (0..n).for_each(|node| distance[node * n + node] = 0);
    for &(a, b) in graph.edges() {
        (distance[a * n + b], distance[b * n + a]) = (1, 1);
    }
    for via in 0..n {
        for a in 0..n {
            for b in 0..n {
                distance[a * n + b] =
                    distance[a * n + b].min(distance[a * n + via] + distance[via * n + b]);
            }
        }
    }
    distance.into_iter().max().unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_format_is_detected_and_read_back_however_it_was_saved(
        (n, edges) in graphs(70),
        line_end in select(&["\n", "\r\n", "\r", " \n\n"][..]),
        opening in select(&["", "\u{feff}", "\n", "\u{feff}# note\n"][..]),
        encoding in 0..3u8,
        upper_case: bool,
    ) {
        for format in FORMATS {
            let mut text = format!("{opening}{}", write(format, n, &edges)).replace('\n', line_end);
            if upper_case && !matches!(format, Format::Graph6 | Format::Sparse6) {
                text.make_ascii_uppercase();
            }
            let file = file(encode(&text, encoding));
            prop_assert_eq!((file.format(), file.first().names().len()), (format, n));
            prop_assert_eq!(file.first().edges(), simple(&edges), "{}", format);
        }
    }

    #[test]
    fn quoted_names_survive_whatever_they_hold(
        names in proptest::collection::btree_set("[a-c#%,;|'\"<&é][a-c#%,;|'\"<&é \t]{0,5}[a-c\",]", 2..6),
        delimiter in select(&[",", ";", "\t", " ", "|"][..]),
    ) {
        let names: Vec<String> = names.into_iter().collect();
        let path = |escape: &str, link: &str| -> String {
            let quoted: Vec<_> = names.iter().map(|name| format!("\"x{}\"", name.replace('"', escape))).collect();
            quoted.windows(2).map(|pair| pair.join(link) + "\n").collect()
        };
        let expected: Vec<_> = names.iter().map(|name| format!("x{name}")).collect();
        for text in [path("\"\"", delimiter), format!("graph {{ {} }}", path("\\\"", " -- "))] {
            let file = file(&text);
            prop_assert_eq!(file.first().names(), &expected, "{}", text);
        }
    }

    #[test]
    fn a_file_cut_short_is_refused_if_its_format_can_show_it((n, edges) in graphs(9), cut: Index) {
        for format in FORMATS.into_iter().filter(|f| !matches!(f, Format::EdgeList | Format::Pajek | Format::Sparse6)) {
            let text = write(format, n, &edges);
            let kept = &text[..cut.index(text.trim_end().len())];
            let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
            file_with(&text, &options);
            prop_assert!(parse(kept.as_bytes(), &options).is_err(), "{}", kept);
        }
    }

    #[test]
    fn damage_gives_a_valid_graph_or_a_one_line_error(
        (n, edges) in graphs(6),
        damage in vec((any::<Index>(), 0..4usize, "[\\]\\[{}<>\"'“,;:=#%*/&~\\\\ \t\n0-9eé.-]{0,3}"), 1..4),
        forced in proptest::option::of(select(&FORMATS[..])),
    ) {
        for format in FORMATS {
            let mut bytes = write(format, n, &edges).into_bytes();
            for (place, removed, inserted) in &damage {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + removed), inserted.bytes());
            }
            match parse(&bytes, &ReadOptions { format: forced, ..ReadOptions::default() }) {
                Err(error) => prop_assert!(!error.to_string().contains('\n'), "{}", error),
                Ok(file) => for graph in file.graphs() {
                    prop_assert_eq!(NamedGraph::new(graph.names().to_vec(), graph.edges().to_vec()), Ok(graph));
                },
            }
        }
    }

    #[test]
    fn the_diameter_is_the_greatest_distance((n, mut edges) in graphs(160), chords in proptest::option::of(0..6usize)) {
        if let Some(chords) = chords {
            edges.truncate(chords);
            edges.extend((0..n).map(|node| (node, (node + 1) % n)));
        }
        let graph = NamedGraph::new((0..n).map(|node| node.to_string()).collect(), edges).unwrap();
        prop_assert_eq!(graph.diameter(), slow_diameter(&graph.largest_component()));
    }
}
