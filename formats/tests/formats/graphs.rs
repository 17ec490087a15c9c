use kgroup_formats::NamedGraph;

use crate::{file, summary};

#[test]
fn integers_of_any_length_are_ranked_by_value_and_other_names_by_appearance() {
    assert_eq!(
        file("100000000000000000000000 9\n9 10\n").first().names(),
        ["9", "10", "100000000000000000000000"]
    );
    assert_eq!(file("10 9\n9 -1\n").first().names(), ["10", "9", "-1"]);
}

#[test]
fn the_constructor_simplifies_edges_and_checks_its_arguments() {
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>();
    let graph = NamedGraph::new(names(&["5", "3", "4"]), [(0, 1), (1, 0), (2, 2)]).unwrap();
    assert_eq!(summary(&graph), "3,4,5 | 3-5");
    assert!(NamedGraph::new(names(&["a", "a"]), []).is_err());
    assert!(NamedGraph::new(names(&["a"]), [(0, 1)]).is_err());
    assert_eq!(NamedGraph::new(Vec::new(), []).unwrap().diameter(), 0);
}

#[test]
fn a_disconnected_graph_names_its_components() {
    let file = file("graph { x; 9 -- 2 -- 5 -- 1; y -- z }");
    let message = file.first().require_connected().unwrap_err().to_string();
    assert!(message.contains(
        r#"3 components: 4 nodes ("9", "2", "5" and 1 more), 2 nodes ("y", "z"), 1 node ("x")"#
    ));
    assert!(message.contains("--largest-component"));
    let largest = file.first().largest_component();
    assert_eq!(summary(&largest), "9,2,5,1 | 9-2 2-5 5-1");
    assert_eq!((largest.require_connected(), largest.max_degree()), (Ok(()), 2));
}
