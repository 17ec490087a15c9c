//! Files that split into rows of words without being edge lists.

use kgroup_formats::{Format, GraphFile, Header, ReadOptions, parse, read};

use crate::{assert_all_read_as, assert_all_refused, file, file_with, summary};

fn named(name: &str, text: &str) -> Result<GraphFile, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    read(folder.path().join(name), &ReadOptions::default()).map_err(|error| error.to_string())
}

#[test]
fn metis_tgf_adjacency_lists_and_matrices_are_recognized() {
    assert_all_read_as(
        "1,2,3,4 | 1-2 1-4 2-3 3-4",
        &[
            "% ring\n4 4\n4 2\n1 3\n4 2\n3 1\n",
            "4 4 1\n2 9 4 8\n1 9 3 7\n2 7 4 6\n1 8 3 6\n",
            "4 4 110 2\n1 5 5 2 4\n1 5 5 1 3\n\n1 5 5 2 4\n1 5 5 1 3\n\n",
            "1\n2\n3\n4\n#\n1 2\n2 3 up\n3 4\n4 1\n",
            "1 1\n2 2\n3 3\n4 4\n#\n1 2\n2 3\n3 4\n4 1\n",
            "1 2 4\n2 1 3\n3 2 4\n4 1 3\n",
            "1 2 4\n2 3\n3 4\n4\n",
            "1: [2, 4]\n2: [3]\n3: [4]\n4: []\n",
            "Graph 1, order 4.\n  1 : 2 4;\n  2 : 1 3;\n  3 : 2 4;\n  4 : 1 3;\n",
            "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n",
            "4\n0,2.5,0,1,\n2.5,0,1,0,\n0,1,0,1,\n1,0,1,0,\n",
            "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,1,0,1\n\"2\",0,0,1,0\n\"3\",0,0,0,1\n\"4\",0,0,0,0\n",
        ],
    );
    assert_all_read_as(
        "hall,top floor,shed,lone | hall-top floor top floor-shed",
        &[
            "7 hall\n8 top floor\n9 shed\n3 lone\n#\n7 8\n8 9\n",
            "hall: top floor\ntop floor: hall, shed\nshed:\nlone:\n",
            ",hall,top floor,shed,lone\nhall,,1,,\ntop floor,1,,4,\nshed,,4,,\nlone,,,,\n",
            "hall,top floor,shed,lone\n0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n",
        ],
    );
    assert_all_read_as("1,2,3 | 1-3", &["3 1\n3\n\n1\n"]);
    assert_all_read_as("0,1,2 | 0-1 0-2 1-2", &["&BP_\n", ">>digraph6<<&B\\o\n"]);
}

#[test]
fn damaged_files_of_those_formats_do_not_pass_for_edge_lists() {
    assert_all_refused(&[
        ("6 9 0\n2 3 4\n1 3 5\n1 2 6\n1 5 6\n", 1, "METIS"),
        ("4 7 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", 1, "METIS"),
        ("1 2 3\n0 2 3\n0 1 3\n0 1 2\n", 1, "METIS"),
        ("1 hall\n2 shed\n#\n1 3\n", 4, "does not declare"),
        ("1 hall\n2 shed\n3 yard\n", 1, "list of nodes"),
        ("1 hall\n2 shed\n\n1 2\n", 1, "list of nodes"),
        ("1 2\n2 3\n3 1\n#\n1 3\n", 4, "--format tgf"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", 1, "matrix"),
        (",a,b,c\nb,0,1,0\na,1,0,1\nc,0,1,0\n", 1, "matrix"),
        (",p,q,r\np,0,1,0\nq,1,0,?\nr,0,1,0\n", 3, "expected a number in the matrix"),
        ("Hq|]{\n", 1, "cut short"),
        ("&Dq|Z\n", 1, "cut short"),
    ]);
}

#[test]
fn formats_without_a_reader_are_refused_by_name() {
    assert_all_refused(&[
        ("# made by hand\nLEDA.GRAPH\nint\nint\n-1\n2\n|{1}|\n|{2}|\n", 2, "LEDA"),
        ("# oak\nfir 2\nyew 3\n# fir\nyew 1\n", 2, "LGL"),
        ("# 0\n1 5\n2 5\n# 1\n2 7\n", 2, "LGL"),
        ("DL N=4\nformat=nodelist1\ndata:\n1 2\n", 1, "UCINET"),
        ("nodedef>name VARCHAR,label VARCHAR\na,A\n", 1, "GDF"),
        ("graph LR\na --> b\nb --> c\n", 1, "Mermaid"),
        ("NAME : ring\nDIMENSION : 3\n1 2\n2 3\n", 1, "TSPLIB"),
        ("<a> <knows> <b> .\n", 1, "RDF"),
        ("<network>\n<link a='1'/>\n</network>\n", 1, "not GraphML"),
        ("x\tbinds\ty\ny\tblocks\tz\n", 1, "SIF"),
        ("hub pp x\n", 1, "SIF"),
        ("1 to 2\n2 to 3\n3 to 4\n", 1, "SIF"),
    ]);
}

#[test]
fn what_would_be_left_out_must_not_look_like_the_graph() {
    assert_all_refused(&[
        ("p,q,r\nq,r,\nr,s,p\n", 1, "column 3 would be ignored"),
        ("1,2,3,4\n2,4,,\n3,4,5,\n", 1, "adjacency list"),
        ("1 2 3 0\n2 1 3 4\n3 1 2 0\n4 2 0 0\n", 1, "adjacency list"),
        ("source,target\na,b;c\nb,c\nc,a;b\n", 2, "several nodes"),
        ("link 1 2\nlink 2 3\nlink 3 1\n", 1, "--columns 2,3"),
        ("a -> b -> c\nd -> e -> f\n", 1, "ignored"),
        ("a: b\nb: c\n", 1, "colon"),
        ("oak 0.5\nfir 1.5\n", 1, "weights"),
        ("# yew\noak 1.0\nfir 2.0\n", 2, "weights"),
        ("#tea,ann\n#jam,bo\ncy,di\ndi,ed\n", 2, "comment or an edge"),
        ("# Nodes\na red\nb red\n# Edges\na b\n", 4, "section"),
        ("n = 9\n1 2\n2 3\n", 1, "declare other nodes"),
        ("r a b c\nb c\nc d\n", 1, "names a node"),
        ("5 3\n1 2\n2 3\n3 1\n", 1, "numbers of nodes"),
        ("u,v\na,b\n#tag,a\nb,c\n", 3, "comment or an edge"),
        ("a b\n%tag a\n", 2, "comment or an edge"),
        ("id,from,to\nx1,a,b\n#2,b,c\n", 3, "comment or an edge"),
        ("from,to\n#x,#y\n", 2, "comment or an edge"),
        ("from,to\na,b\nb,#VALUE!\n", 3, "spreadsheet error"),
        ("from;to\na;b\nb;\"#NV\"\n", 3, "spreadsheet error"),
        ("\"from\",\"to\"\n\"ann\",\"bo\"\n\"bo\",NA\n", 3, "missing value"),
        ("from to\n1 5 6\n2 6 7\n3 7 5\n", 1, "running number"),
    ]);
}

#[test]
fn edge_lists_that_resemble_those_are_still_read() {
    assert_all_read_as(
        "1,2,3,4 | 1-2 2-3 3-4",
        &[
            "1 2\n#\n2 3\n3 4\n",
            "# 1\n1 2\n# 2\n2 3\n3 4\n",
            "1 2 3\n2 3 1\n3 4 2\n",
            "1,2,7\n2,3,\n#1,4,2\n3,4,9\n",
            "n = 4\n1 2\n2 3\n3 4\n",
            "source,target\n1,2,5\n2,3,5\n3,4,5\n",
            "#,from,to\n7,1,2\n8,2,3\n9,3,4\n",
        ],
    );
    assert_all_read_as("ZA,NA,BW | ZA-NA NA-BW", &["ZA,NA\nNA,BW\n"]);
    assert_all_read_as("ann,bob | ann-bob", &["ann|bob\n", "from,to,by\nann,bob,ann\n"]);
    assert_all_read_as("V1,V2,V3 | V1-V2 V2-V3", &["V1,V2\nV2,V3\n"]);
    assert_eq!(
        file("a,b\n#a,c\nb,c\n").notices(),
        ["skipped 1 comment shaped like a row, from line 2"]
    );
    assert!(file("Oslo Rome\nrome Bern\n").notices()[0].contains("differ only in letter case"));
    for text in ["Oslo Rome\nRome. Bern\n", "Oslo Rome\nＲｏｍｅ Bern\n"] {
        assert!(file(text).notices()[0].contains("full stop or the form of a letter"), "{text}");
    }
}

#[test]
fn a_markdown_code_block_is_read_as_its_content() {
    let json = r#"{"nodes":[{"id":"p"},{"id":"q"}],"links":[{"source":"p","target":"q"}]}"#;
    let json = format!("```json\n{json}\n```");
    assert_all_read_as("p,q | p-q", &["```\np q\n```\n", "\n```csv\nfrom,to\np,q\n```\n", &json]);
    assert_all_refused(&[("\n```\np q\nr\n```\n", 4, "two node names")]);
}

#[test]
fn the_default_headers_of_r_and_pandas_are_understood() {
    assert_all_read_as(
        "p,q,r | p-q q-r",
        &[
            "V1,V2\np,q\nq,r\n",
            "X1\tX2\np\tq\nq\tr\n",
            "\"\",\"V1\",\"V2\"\n\"1\",\"p\",\"q\"\n\"2\",\"q\",\"r\"\n",
            "\"V1\" \"V2\"\n\"1\" \"p\" \"q\"\n\"2\" \"q\" \"r\"\n",
            "0,1\np,q\nq,r\n",
            ",0,1,2\n0,p,q,0.5\n1,q,r,2\n",
        ],
    );
    assert_all_read_as(
        "0,1,5 | 0-5 1-5",
        &[",0,1\n0,0,5\n1,5,1\n", "\"from\" \"to\"\n\"1\" 0 5\n\"2\" 5 1\n"],
    );
}

#[test]
fn a_name_counts_against_an_edge_list_unless_the_content_is_plain() {
    for name in ["g.graph", "g.net", "g.sif"] {
        let file = named(name, "1 2\n2 3\n3 4\n").unwrap();
        assert_eq!((file.format(), file.first().edges().len()), (Format::EdgeList, 3));
        assert!(file.notices()[0].contains("although the name"));
    }
    assert_eq!(named("g.adjlist", "1 2 3\n2 4 5\n").unwrap().first().edges().len(), 4);
    for (name, text, cause) in [
        ("g.graph", "5 5\n2 5\n1 3\n", "cut short"),
        ("g.G6", "Iab|cd\n", "cut short"),
        ("g.tgf", "a hall\nb shed\n", "cut short"),
        ("g.sif", "a binds b\n", "SIF"),
        ("g.lgl", "# hub\n1 2\n3 4\n", "LGL"),
        ("g.hgr", "2 4 1\n5 1 2\n7 3 4\n", "hMETIS"),
    ] {
        let error = named(name, text).unwrap_err();
        assert!(error.contains(cause), "{name}: {error}");
    }
}

#[test]
fn an_error_suggests_only_options_that_the_file_bears_out() {
    for (text, advice) in [
        ("From,To\np,q\nq,r\nlone,\n", "--adjacency-list reads it as 4 nodes and 2 edges"),
        ("p,q,r\nq,r,\nr,s,p\n", "--adjacency-list reads it as 4 nodes and 4 edges"),
        ("x\tbinds\ty\ny\tbinds\tz\n", "--columns 1,3 reads it as 3 nodes and 2 edges"),
        ("4 3\n1 2 7\n2 3 7\n3 4 7\n", "--header yes reads it as 4 nodes and 3 edges"),
    ] {
        let error = parse(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.contains(advice), "{error}");
    }
    for (text, wrong) in [
        ("from,to,km\np,q,5\nlone,,\n", "--"),
        ("p q 0.5\nq r 1.5\nlone\n", "--"),
        ("x pp y z\ny pp z\n", "--"),
        ("New York Oslo\nOslo Rome\n", "--"),
        ("(1, 2)\n(2, 3)\n", "--"),
        ("5 7\n2 3\n1 4\n1 4 5\n2 3 5\n3 4\n", "--"),
        ("5 3\n1 2\n2 3\n3 1\n", "--header yes"),
        ("1,2,3,4\n2,4,,\n3,4,5,\n", "--columns"),
    ] {
        let error = parse(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string();
        assert!(!error.contains(wrong), "{text:?}: {error}");
    }
    let lists = ReadOptions { adjacency_list: true, ..ReadOptions::default() };
    assert_eq!(summary(file_with("From,To\np,q\nlone,\n", &lists).first()), "p,q,lone | p-q");
    let header = ReadOptions { header: Some(Header::Yes), ..ReadOptions::default() };
    let error = parse(b"4 4\n4 2\n1 3\n4 2\n3 1\n", &header).unwrap_err();
    assert!(error.to_string().contains("does not apply to the format metis"));
}
