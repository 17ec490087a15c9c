//! Pages that work offline: one HTML file each, with its style, script and data inside.

mod look;
mod plot;

pub use look::Look;
pub use plot::{Plot, Point, Style};

use kgroup_core::{Network, layout};
use serde_json::Value as Json;

/// A player for the execution in `data`, which an account of a replay lays out.
pub fn replay_page(title: &str, network: &Network, data: Json) -> String {
    let (tape, graph) = (include_str!("tape.js"), include_str!("graph.js"));
    let scripts = [tape, graph, include_str!("panels.js"), include_str!("player.js")];
    page(title, [include_str!("replay.html"), include_str!("replay.css")], &scripts, network, data)
}

/// One configuration of a network of any size. `data` has `names` and `facts`, and any of `groups`
/// (each process's leader) with `numbers`, `variables` to colour by, and `pointers` to processes.
/// The last two are lists of a name and one value for each process.
pub fn network_page(title: &str, network: &Network, data: Json) -> String {
    let (colouring, canvas) = (include_str!("colouring.js"), include_str!("canvas.js"));
    let scripts = [colouring, canvas, include_str!("network.js")];
    page(
        title,
        [include_str!("network.html"), include_str!("network.css")],
        &scripts,
        network,
        data,
    )
}

/// The page of `serve`, the only one that may make requests: to the server that it came from.
pub fn explorer_page(title: &str, network: &Network, data: Json) -> String {
    let parts = [include_str!("explorer.html"), include_str!("explorer.css")];
    let page = page(title, parts, &[include_str!("explorer.js")], network, data);
    page.replacen("default-src 'none';", "default-src 'none'; connect-src 'self';", 1)
}

/// Text from users reaches a page only as JSON data, and scripts show it only as text nodes.
fn page(title: &str, parts: [&str; 2], scripts: &[&str], on: &Network, mut data: Json) -> String {
    const ASIDE: f64 = 0.14;
    let ([body, style], mut places) = (parts, layout::places(on.bare()));
    // Each link is halfway between its ends, a little to the right as it runs.
    for (_, (from, to)) in on.all_ends() {
        let ([x1, y1], [x2, y2]) = (places[from], places[to]);
        places.push([x1.midpoint(x2) - ASIDE * (y2 - y1), y1.midpoint(y2) + ASIDE * (x2 - x1)]);
    }
    data["title"] = title.into();
    data["edges"] = on.edges().flat_map(|(p, q)| [p, q]).collect();
    data["places"] = places.iter().flatten().map(|x| (x * 100.0).round() as i64).collect();
    format!(
        include_str!("page.html"),
        style = include_str!("page.css").to_owned() + style,
        body = body,
        // Without a `<` nothing can end the script element early.
        data = data.to_string().replace('<', "\\u003c"),
        script = include_str!("page.js").to_owned() + &scripts.concat(),
    )
}

/// What a page calls each node: a process by its identifier, and a link by its ends.
pub fn ids(network: &Network) -> Vec<Json> {
    let id = |p| network.ends(p).map_or_else(|| network.id(p).into(), |_| network.name(p).into());
    (0..network.n()).map(id).collect()
}
