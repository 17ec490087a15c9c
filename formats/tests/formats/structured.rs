use kgroup_formats::{Format, NodeNames, ReadOptions, parse};

use crate::{assert_all_read_as, assert_all_refused, file, file_with, summary};

#[test]
fn every_format_keeps_names_and_isolated_nodes() {
    assert_all_read_as(
        "a,b&,c,d | a-b& b&-c",
        &[
            "/* x */ STRICT Graph \"g 1\" { node [shape=box]; a:p:n -- \"b\" + \"&\" -- <c> [label=<<b>x</b>>]\n# y\nd; k=v }",
            "Our network\ndigraph { a; \"b&\" -> { a; subgraph s { c } } d }",
            "Creator \"x\"\nGRAPH\n[ edge [ source 5 target 2 ] node [ id 5 label \"a\" graphics [ id 9 ] ]\n\
             Node [ ID 2 label \"b&#38;\" ] node [ id 3 label \"c\" ] node [id 4 label \"d\"] edge [ source 2 target 3 ] ]",
            "\n<?xml version='1.0'?><graphml><graph><edge source='a' target='b&amp;'/><node id='a'><graph>\
             <node id='b&#x26;'/></graph></node><node id='c'><data><node id='x'/></data></node><NODE id='d'/>\
             <edge source='c' target='b&amp;'/></graph></graphml>",
            r#"{"Links":[{"source":"a","target":"b&"},["c","b\u0026"]],"nodes":[{"id":"a"},{"id":"b&"},{"id":"c"},"d"]}"#,
            r#"{"nodes":[{"name":"a"},{"name":"b&"},{"name":"c"},{"name":"d"}],"edges":[{"from":0,"to":1},["c",1]]}"#,
            "% x\n*Network n\n*vertices 4\n1 \"a\" 0.1 0.2\n2 b&\n3 c\n4 d\n*Arcs\n*EDGESLIST\n2 1 3\n*Partition p\n*Vertices 4\n1\n",
        ],
    );
    assert_all_read_as(
        "1,2,3,4 | 1-2 2-3",
        &[
            "c x\nP EDGE 4 2\nn 1 5\ne 1 2\nE 3 2\n",
            "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
            "p sp 4 2\na 1 2 9\na 2 3 9\n",
            "p tw 4 2\n1 2\n2 3\n",
            "%%matrixmarket MATRIX coordinate complex hermitian\n% x\n\n4 4 2\n2 1 0 1\n3 2 -.5 0\n",
            "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n0\n0\n0\n2.5\n0\n0\n0\n0\n",
            "%%MatrixMarket matrix array integer skew-symmetric\n4 4\n1\n0\n0\n1\n0\n0\n",
            "*Vertices 4\n*Matrix\n0 1 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n",
            "*Vertices 4\n1 x\n2 x\n3 y\n4 z\n*Edges\n1 2 0.5 c Red\n2 3\n",
        ],
    );
    assert_all_read_as("1,2,3 | 1-3", &["*Vertices 3 1\n*Matrix\n0 1\n"]);
}

#[test]
fn what_python_fortran_and_xml_libraries_write_is_read() {
    assert_all_read_as(
        "1,2,3 | 1-2",
        &[
            r#"{"nodes":[{"id":1,"x":NaN},{"id":2,"s":"\"NaN"},{"id":3}],"links":[[1,2,-Infinity]]}"#,
            "%%MatrixMarket matrix array real skew-symmetric\n3 3\n2.5-100\n0.0D+00\n0d0\n",
            "%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 inf\n",
            "<g:graphml><g:graph><g:node id='1'/><g:node id='2'/><g:node id='3'/><x:node id='4'/>\
             <g:edge source='1' target='2'/></g:graph></g:graphml>",
            "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'><graph><node id='1'/>\
             <node xmlns='urn:other' id='9'/><node id='2'/><edge source='1' target='2'/>\
             <g:node xmlns:g='http://graphml.graphdrawing.org/xmlns' id='3'/>\
             <g:edge xmlns:g='urn:other' source='2' target='3'/></graph></graphml>",
        ],
    );
    assert_all_read_as("NaN,a | NaN-a", &[r#"{"links":[["NaN","a",NaN]]}"#]);
}

#[test]
fn a_reopened_dot_subgraph_keeps_its_nodes() {
    assert_all_read_as(
        "a,b,x | a-x b-x",
        &["graph { subgraph s { a } subgraph s { b } x -- subgraph s {} }"],
    );
}

#[test]
fn nodes_are_named_by_id_or_label_on_request() {
    let naming = |names| ReadOptions { node_names: Some(names), ..ReadOptions::default() };
    let gml = "graph [ node [ id 1 label \"x\" ] ]";
    let graphml = "<graphml><key id='k' for='node' attr.name='label'/>\
                   <graph><node id='1'><data key='k'>x</data></node></graph></graphml>";
    for text in [gml, graphml, r#"{"nodes":[{"id":1,"name":"x"}],"links":[]}"#] {
        assert_eq!(file_with(text, &naming(NodeNames::Id)).first().names(), ["1"]);
        assert_eq!(file_with(text, &naming(NodeNames::Label)).first().names(), ["x"]);
    }
    let error = parse(b"*Vertices 2\n1 x\n2 x\n*Edges\n", &naming(NodeNames::Label)).unwrap_err();
    assert!(error.to_string().contains("two nodes have the label \"x\""));
}

#[test]
fn nauty_files_hold_many_graphs() {
    let many = file(">A geng -c 3\n>>graph6<<BW\n\nBw\n:Bd\n>Z 3 graphs\n");
    assert_eq!((many.format(), many.graph_count()), (Format::Graph6, 3));
    let graphs: Vec<_> = many.graphs().map(|graph| summary(&graph)).collect();
    assert_eq!(graphs, ["0,1,2 | 0-2 1-2", "0,1,2 | 0-1 0-2 1-2", "0,1,2 | 0-1 1-2"]);
    assert_all_read_as("0,1,2 | 0-1 1-2", &[">>sparse6<<:Bd~~~"]);
}

#[test]
fn the_format_option_overrides_detection() {
    let options = ReadOptions { format: Some(Format::EdgeList), ..ReadOptions::default() };
    assert_eq!(summary(file_with("e 1 5\ne 2 5\n", &options).first()), "e,1,2 | e-1 e-2");
}

#[test]
fn direction_is_reported_in_every_format_that_marks_it() {
    for text in [
        "digraph { a -> b }",
        "graph [ directed 1 node [ id 1 ] ]",
        "<graphml><graph edgedefault='directed'><node id='a'/><node id='b'/><edge source='a' target='b'/></graph></graphml>",
        r#"{"directed":true,"links":[[1,2]]}"#,
        "p sp 2 1\na 1 2 5\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
        "*Vertices 2\n*Arcs\n1 2\n",
        "% asym unweighted\n1 2\n",
    ] {
        assert_eq!(file(text).notices(), ["dropped edge direction"], "{text}");
    }
}

#[test]
fn malformed_files_are_refused_with_the_line_and_the_cause() {
    assert_all_refused(&[
        ("graph {\na -> b }", 2, "`--`"),
        ("graph {\n10.0.0.1 -- b }", 2, "double quotes"),
        ("graph {\nsw-1 -- b }", 2, "double quotes"),
        ("graph {\na -- b\n", 2, "cut short"),
        ("graph { a }\ngraph { b }", 2, "second graph"),
        ("graph {}", 0, "no nodes"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3, "declared twice"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", 3, "does not declare"),
        ("graph [\nnode [ id 1\nnode [ id 2 ] ] ]", 3, "`]` missing"),
        ("graph [\nnode [ label \"x\" ] ]", 2, "no `id`"),
        ("<graphml><graph>\n<edge source='a'/></graph></graphml>", 2, "`target`"),
        ("<graphml><graph>\n<node id='a'></graph></graphml>", 2, "does not match"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", 2, "not supported"),
        ("<!DOCTYPE g [\n<!ENTITY a 'b'>]><graphml/>", 2, "entity"),
        ("<gexf/>", 1, "not GraphML"),
        ("{\"nodes\":[1],\n\"links\":[\n[1,2]]}", 3, "does not declare"),
        ("{\"nodes\":[{\"name\":1},{\"name\":0}],\n\"links\":[[0,1]]}", 2, "more than one node"),
        ("{\"links\":[],\"edges\":[]}", 1, "more than one key"),
        ("{\"a\":[\"b\"]}", 1, "node-link"),
        ("p edge 3 3\ne 1 2\n", 1, "cut short"),
        ("p edge 3 1\ne 0 2\n", 2, "from 1 to 3"),
        ("e 1 2\ne 2 3\n", 1, "p edge"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", 2, "square"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", 2, "cut short"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2\n", 3, "value"),
        ("*Vertices 2\n1 a\n", 2, "cut short"),
        ("*Vertices 2\n*Matrix\n0 1\n", 3, "matrix ends"),
        ("*Vertices 4\n*Edges\n1 2 3 4\n", 3, "*Edgeslist"),
        ("Bw\nDQ\n", 2, "cut short"),
        ("Bw\nB~\n", 2, "padding"),
        (":~?@M__", 1, "cut short"),
        (":Bd\n;Bd\n", 2, "incremental"),
    ]);
}
