use serde_json::json;

use crate::{Sandbox, explore};

#[test]
fn info_describes_a_file_and_its_largest_component() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "1 2\n2 3\n2 4\n4 5\n8 9\n");
    let expected = json!({
        "nodes": 7, "edges": 5, "components": 2, "diameter": 3, "max_degree": 3,
        "format": "edgelist", "graphs": 1,
    });
    assert_eq!(sandbox.explore("info g.txt --json").exits(0).json(), expected);
    let text = sandbox.explore("info g.txt --largest-component").exits(0).stdout;
    assert!(text.contains("nodes       5\n"), "{text}");
}

#[test]
fn info_names_a_missing_file() {
    explore("info nowhere.gml").refuses("nowhere.gml");
}
