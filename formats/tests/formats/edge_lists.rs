use kgroup_formats::{Delimiter, Header, ReadOptions, parse};

use crate::{assert_all_read_as, assert_all_refused, file, file_with, summary};

#[test]
fn integer_lists_read_alike_however_they_were_saved() {
    assert_all_read_as(
        "1,2,3,10 | 1-2 2-3 3-10",
        &[
            "10 3\n1 2\n2 3",
            "  1   2 \n\n2\t3\n3 10 # last\n",
            "1\t2\n2 3\n3\t10\n",
            "1 2\t5\n2 3\t6\n3 10\t7\n",
            "1, 2\n2, 3 # backup\n,\n3, 10\n",
            "1;2;0,5\n2;3;1,5\n3;10;2\n",
            "1 2 0,5\n2 3 1,5\n3 10 2,5\n",
            "1 2\n2 3 0.5\n3 10\n",
            "1|2\n2|3\n3|10\n",
            "sep=;\n1;2\n2;3\n3;10\n",
            "1 2 {}\n2 3 {'weight': 2, 'c': 'x'}\n3 10 {'a': 1, 'b': 2}\n",
            "1 -- 2\n2 -> 3\n3 - 10\n",
            "1.0,2\n2.0,3\n3.0,10\n",
            "1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 1.0e+01\n",
            "Campus\n1 2\n2 3\n3 10\n",
            "Links of floor 2, March\n\nleft right\n1 2\n2 3\n3 10\n",
            "Links 2024,\nleft,right\n1,2\n2,3\n3,10\n",
            "% sym unweighted\n% 3 4 4\n1 2\n2 3\n3 10\n",
            "# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t10\n",
            ",Weight,TARGET,Source\n0,5,2,1\n1,5,3,2\n2,5,10,3\n",
            "from,to\n1,2\nfrom,to\n2,3\n3,10\n",
        ],
    );
}

#[test]
fn text_names_read_alike_however_they_were_saved() {
    assert_all_read_as(
        "New York,Oslo,St. John's,Rome | New York-Oslo Oslo-St. John's St. John's-Rome",
        &[
            "New York,Oslo\nOslo,St. John's\nSt. John's,Rome\n",
            "New York\tOslo\nOslo\tSt. John's\nSt. John's\tRome\n",
            "\"New York\" Oslo\nOslo \"St. John's\"\n\"St. John's\" Rome\n",
            "'New York' Oslo\nOslo “St. John's”\n\"St. John's\" Rome\n",
            "Our flights\nNew York;Oslo\nOslo;St. John's\nSt. John's;Rome\n",
            "Flights;;\nMarch, 2024;;\n;;\nFrom;To;Note\nNew York;Oslo;\"a;\nb\"\nOslo;St. John's\nSt. John's;Rome;\n",
            "city,other,km\nNew York,Oslo,5\nOslo,St. John's,4\nSt. John's,Rome,5\n",
            "Node 1,Node 2\n\"New York\", \"Oslo\"\nOslo,St. John's\nSt. John's,Rome\n",
        ],
    );
}

#[test]
fn a_first_row_that_is_an_edge_is_kept() {
    assert_all_read_as(
        "node1,node2,node3 | node1-node2 node2-node3",
        &["node1,node2\nnode2,node3\n"],
    );
    assert_all_read_as("hub,1,2 | hub-1 1-2", &["hub 1\n1 2\n"]);
    assert_all_read_as("a,b,c,d | a-b c-d", &["a b\nc d\n", "a,b\nc,d\n", "a|b\nc|d\n"]);
    assert_all_read_as("c,p,e,graph | c-p p-e e-graph", &["c p\np e\ne graph\n"]);
    assert_all_read_as(
        "a \"b\",c,d | a \"b\"-c,d",
        &["\"a \"\"b\"\"\",\"c,d\"\n", "\"a \"\"b\"\"\" \"c,d\"\n"],
    );
}

#[test]
fn what_is_dropped_or_assumed_is_reported() {
    assert!(file("source,target\na,b\n").notices().is_empty());
    assert_eq!(
        file("a -> b\nb a\nb b\n").notices(),
        ["dropped edge direction, 1 self-loop, 1 parallel edge"]
    );
    assert_eq!(
        file("Campus\n1 2\n").notices(),
        ["skipped line 1, \"Campus\", as a title or header"]
    );
    assert_eq!(file("7 07\n").notices(), ["\"7\" and \"07\" are read as different nodes"]);
    assert!(file("1 2\n2 3\n3 l\n").notices()[0].starts_with("\"l\" is not an integer"));
    assert_eq!(
        file("# Nodes: 3 Edges: 1\n1 2\n").notices(),
        ["line 1 declares 3 nodes, but the edges name 2"]
    );
}

#[test]
fn the_sides_of_a_bipartite_konect_file_stay_apart() {
    assert_all_read_as("L1,R1,L2 | L1-R1 R1-L2", &["% bip unweighted\n% 2 2 1\n1 1\n2 1\n"]);
}

#[test]
fn doubtful_lists_are_refused_with_the_line_and_the_cause() {
    assert_all_refused(&[
        ("", 0, "empty"),
        ("source,target\n", 0, "no edges"),
        ("1 2\n3\n", 2, "expected two node names"),
        ("a,b\nb,\nb,c\n", 2, "expected two node names"),
        ("a,b\nb,\"c\nc,d\n", 2, "never closed"),
        ("a,b,1\nb,c,2\nc,d", 3, "cut short"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", 1, "cut short"),
        ("% sym unweighted\n% 3 3 3\n1 2\n", 2, "cut short"),
        ("person,friend\na,b\nb,c\n", 1, "--header"),
        ("source target\na source\n", 1, "--header"),
        ("4 3\n1 2\n2 3\n3 4\n", 1, "--header"),
        ("3 3 2\n1 2 1\n2 3 1\n", 1, "--header"),
        ("id,x,y\n1,5,6\n2,6,7\n", 1, "--columns"),
        ("1 2 3\n2 3\n3 4\n", 1, "--adjacency-list"),
        ("a b c\nb a c\nc a d\n", 1, "--adjacency-list"),
        ("Ann Lee x\nAnn Lee y\nAnn Lee z\n", 1, "quote names"),
        ("a,b\nb,Paris, Texas\n", 2, "quote names"),
        ("source,target\na,b\nb,Paris, Texas\n", 3, "quote names"),
        ("(1, 2)\n(2, 3)\n", 1, "punctuation"),
        ("a,#b\n#b,c\n", 2, "comment or an edge"),
        ("1,2\n#REF!,3\n", 2, "spreadsheet error"),
        ("1,2\n2,3\n3,NaN\n", 3, "missing value"),
    ]);
}

#[test]
fn options_settle_what_is_in_doubt() {
    let plain = ReadOptions::default;
    let header = |header| ReadOptions { header: Some(header), ..plain() };
    let columns = |columns: &str| ReadOptions { columns: Some(columns.into()), ..plain() };
    for (text, options, expected) in [
        ("x,y\na,b\nb,c\n", header(Header::Yes), "a,b,c | a-b b-c"),
        ("Our links\nx,y\na,b\nb,c\n", header(Header::Yes), "a,b,c | a-b b-c"),
        ("3 2\n1 2\n1 3\n", header(Header::Yes), "1,2,3 | 1-2 1-3"),
        ("3 2\n1 2\n1 3\n", header(Header::No), "1,2,3 | 1-2 1-3 2-3"),
        ("from to\nto a\n", header(Header::No), "from,to,a | from-to to-a"),
        ("id,x,y\n1,5,6\n2,6,7\n", columns("2,3"), "5,6,7 | 5-6 6-7"),
        ("id,x,y\n1,5,6\n2,6,7\n", columns("X, y"), "5,6,7 | 5-6 6-7"),
        (
            "a;1,b;2\n",
            ReadOptions { delimiter: Some(Delimiter::Comma), ..plain() },
            "a;1,b;2 | a;1-b;2",
        ),
        (
            "1: 2 3\n2 3\n4\n",
            ReadOptions { adjacency_list: true, ..plain() },
            "1,2,3,4 | 1-2 1-3 2-3",
        ),
    ] {
        assert_eq!(summary(file_with(text, &options).first()), expected, "{text:?}");
    }
    for (text, options, cause) in [
        ("graph { a }", header(Header::No), "--header does not apply to the format dot"),
        ("a b\n", columns("1"), "two different columns"),
        ("a b\n", columns("x,y"), "no header names"),
    ] {
        assert!(
            parse(text.as_bytes(), &options).unwrap_err().to_string().contains(cause),
            "{cause}"
        );
    }
}
