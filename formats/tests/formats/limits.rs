use kgroup_formats::limits::{MAX_BYTES, MAX_COLUMNS, MAX_NESTING};
use kgroup_formats::{ReadOptions, read};

use crate::{assert_all_read_as, assert_all_refused};

#[test]
fn a_huge_declared_size_is_refused_before_anything_is_allocated() {
    assert_all_refused(&[
        ("p edge 99999999999 0\n", 1, "limit"),
        ("*Vertices 99999999999\n", 1, "limit"),
        ("%%MatrixMarket matrix array real general\n99999999999 99999999999\n", 2, "limit"),
        (":~~~~~~~~\n", 1, "limit"),
    ]);
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    let dot = |depth| format!("graph {{ {} a -- b {} }}", "{".repeat(depth), "}".repeat(depth));
    assert_all_read_as("a,b | a-b", &[&dot(MAX_NESTING)]);
    assert_all_refused(&[
        (&dot(MAX_NESTING + 1), 1, "limit"),
        (&"graph [ ".repeat(100_000), 1, "limit"),
        (&"<graphml>".repeat(100_000), 1, "limit"),
        (&"{\"a\":".repeat(100_000), 1, "cut short"),
    ]);
}

#[test]
fn a_short_file_cannot_ask_for_too_many_edges_or_columns() {
    let side: String = (0..5000).map(|node| format!("{node} ")).collect();
    assert_all_refused(&[
        (&format!("graph {{ {{ {side} }} -- {{ {side} }} }}"), 1, "limit"),
        (&"a ".repeat(MAX_COLUMNS + 1), 1, "limit"),
    ]);
}

#[test]
fn an_oversized_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_BYTES as u64 + 1).unwrap();
    assert!(
        read(file.path(), &ReadOptions::default())
            .unwrap_err()
            .to_string()
            .contains("limit of 256 MiB")
    );
}
