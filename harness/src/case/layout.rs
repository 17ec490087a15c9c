//! JSON laid out for diffs: one step a line, one variable a line.

use serde_json::Value as Json;

/// The text of a regression file.
pub(super) fn render(record: &Json) -> String {
    let fields = record.as_object().into_iter().flatten().map(|(key, value)| {
        let depth = match key.as_str() {
            "graph" | "steps" | "cycle" => 1,
            "start" => 3,
            _ => 0,
        };
        format!("{}: {}", Json::from(key.as_str()), unfold(value, depth))
    });
    block('{', fields.collect(), '}') + "\n"
}

/// Gives each item a line, down to `depth` levels. Below the first level, a collection of plain
/// values stays on one line.
fn unfold(value: &Json, depth: usize) -> String {
    let inner = |item: &Json| {
        let nested = |part: &Json| part.is_array() || part.is_object();
        let is_deep = item.as_object().is_some_and(|fields| fields.values().any(nested));
        unfold(item, if is_deep { depth.saturating_sub(1) } else { 0 })
    };
    let field = |(key, item): (&String, &Json)| format!("{}: {}", Json::from(&**key), inner(item));
    let (open, items, close): (_, Vec<_>, _) = match value {
        Json::Array(items) => ('[', items.iter().map(inner).collect(), ']'),
        Json::Object(fields) => ('{', fields.iter().map(field).collect(), '}'),
        plain => return plain.to_string(),
    };
    if depth == 0 || items.is_empty() {
        format!("{open}{}{close}", items.join(", "))
    } else {
        block(open, items, close)
    }
}

fn block(open: char, items: Vec<String>, close: char) -> String {
    format!("{open}\n  {}\n{close}", items.join(",\n").replace('\n', "\n  "))
}
