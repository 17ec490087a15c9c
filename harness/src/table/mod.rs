//! The results of many searches, side by side.

mod polynomial;

use std::collections::BTreeMap;

use serde_json::{Map, Value as Json, json};

use crate::output::{self, described, distinct, field, joined, replay_command};
use crate::picture::{Plot, Point, Style};
use crate::{Exit, plan::UNBOUNDED};
use polynomial::Polynomial;

/// One search.
pub(crate) struct Row {
    pub(crate) n: usize,
    /// All else that was asked for: the family, the parameters and the daemon.
    pub(crate) settings: Map<String, Json>,
    pub(crate) exit: Exit,
    /// The search's own report, with `n` and `params` added.
    pub(crate) keys: Json,
}

pub(crate) struct Table(pub(crate) Vec<Row>);

/// A cost that follows a polynomial in n.
#[derive(serde::Serialize)]
pub(crate) struct Conjecture<'a> {
    cost: &'a str,
    formula: String,
    sizes: Vec<u64>,
    series: String,
}

fn is_cost(key: &str) -> bool {
    key.starts_with("worst_") || key.starts_with("expected_")
}

fn items(list: &Json) -> impl Iterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

impl Row {
    /// A search of several graphs gives its costs only by claim, so the row takes the greatest.
    pub(crate) fn new(n: usize, settings: Map<String, Json>, exit: Exit, mut keys: Json) -> Self {
        let claims = keys["claims"].clone();
        let costs = items(&claims).filter_map(Json::as_object).flatten().map(|(key, _)| key);
        let is_unbounded =
            items(&keys["rows"]).any(|row| row["tally"]["totals"].get(UNBOUNDED).is_some());
        for key in costs.filter(|key| is_cost(key)) {
            if keys.get(key).is_none() {
                // A key such as `expected_steps_interval` goes with its cost.
                let cost = Vec::from_iter(key.split('_').take(2)).join("_");
                let size = |claim: &Json| match claim[format!("{cost}_infinite")] == true {
                    true => f64::INFINITY,
                    false => claim[&cost].as_f64().unwrap_or(-1.0),
                };
                let worst = items(&claims).max_by(|a, b| size(a).total_cmp(&size(b)));
                // Steps without a bound in one claim leave none for all.
                let has_none = is_unbounded && ["worst_steps", "worst_moves"].contains(&&*cost);
                let greatest = worst.filter(|_| !has_none).map(|claim| &claim[key]);
                keys[key] = json!(greatest);
            }
        }
        if keys.get("cut_short").is_none() {
            let why = json!(items(&keys["rows"]).find_map(|row| row["tally"].get("cut")));
            keys["cut_short"] = why;
        }
        Self { n, settings, exit, keys }
    }

    /// What the verdict alone does not say.
    fn remark(&self) -> Json {
        let with = |test: fn(&Json) -> bool| {
            let claims = items(&self.keys["claims"]).filter(|claim| test(claim));
            joined(claims.map(|claim| field(&claim["name"])), ", ")
        };
        let sampled = with(|it| it["verdict"] == "holds" && it["exhausted_to"].is_null());
        let undecided = with(|it| it["verdict"] == "refused" || it["verdict"] == "premise-unmet");
        let remarks = [
            ("breaks", with(|claim| claim["verdict"] == "violated")),
            ("infinite expectation:", with(|claim| claim["expected_steps_infinite"] == true)),
            ("cut short:", field(&self.keys["cut_short"])),
            ("only sampled:", sampled),
            ("undecided:", undecided),
            ("from the listed starts only, without", field(&self.keys["unlisted_state"])),
        ];
        let said = remarks.iter().filter(|(_, what)| !what.is_empty());
        let text = joined(said.map(|(lead, what)| format!("{lead} {what}")), "; ");
        (!text.is_empty()).then_some(text).into()
    }

    /// An exact cost: none comes from a search that failed or did not finish.
    fn cost(&self, key: &str) -> &Json {
        if self.exit == Exit::Held { &self.keys[key] } else { &Json::Null }
    }
}

impl Table {
    pub(crate) fn exit(&self) -> Exit {
        Exit::gravest(self.0.iter().map(|row| row.exit))
    }

    /// The costs that some row has.
    fn costs(&self) -> Vec<&str> {
        distinct(self.0.iter().flat_map(|row| {
            let keys = row.keys.as_object().into_iter().flatten().map(|(key, _)| key.as_str());
            keys.filter(|key| is_cost(key) && row.cost(key).is_number())
        }))
    }

    /// The names of the settings that vary, or of those that do not.
    fn settings(&self, varying: bool) -> Vec<&str> {
        let first = &self.0[0].settings;
        let varies = |name: &str| self.0.iter().any(|row| row.settings[name] != first[name]);
        first.keys().map(String::as_str).filter(|name| varies(name) == varying).collect()
    }

    /// The rows that differ only in n, after the words for what they share.
    fn series(&self) -> Vec<(String, Vec<&Row>)> {
        let varying = self.settings(true);
        let name = |row: &Row| described(varying.iter().map(|&name| (name, &row.settings[name])));
        let names = Vec::from_iter(self.0.iter().map(name));
        let rows = |own| self.0.iter().zip(&names).filter(move |it| it.1 == own).map(|it| it.0);
        distinct(&names).into_iter().map(|name| (name.clone(), rows(name).collect())).collect()
    }

    /// A header and the rows. For a spreadsheet it has every setting, and the names of the JSON.
    pub(crate) fn lines(&self, for_people: bool) -> Vec<Vec<Json>> {
        let shared = if for_people { Vec::new() } else { self.settings(false) };
        let (settings, costs) = ([self.settings(true), shared].concat(), self.costs());
        let has_remarks = !for_people || self.0.iter().any(|row| !row.remark().is_null());
        let cells = |row: &Row| {
            let mut cells = vec![("n".to_owned(), json!(row.n))];
            cells.extend(settings.iter().map(|&name| (name.into(), row.settings[name].clone())));
            cells.push(("verdict".into(), json!(row.exit.verdict())));
            let gap = if for_people { " " } else { "_" };
            cells.extend(costs.iter().map(|key| (key.replace('_', gap), row.cost(key).clone())));
            cells.into_iter().chain(has_remarks.then(|| ("remark".into(), row.remark())))
        };
        let header = cells(&self.0[0]).map(|(name, _)| json!(name)).collect();
        let lines = self.0.iter().map(|row| cells(row).map(|(_, value)| value).collect());
        [header].into_iter().chain(lines).collect()
    }

    pub(crate) fn conjectures(&self) -> Vec<Conjecture<'_>> {
        let mut found = Vec::new();
        for (series, rows) in self.series() {
            // A size at which the claim fails refutes any formula that spans it.
            let since = rows.iter().filter(|row| row.exit == Exit::Violated).map(|row| row.n).max();
            for cost in self.costs() {
                let later = rows.iter().filter(|row| Some(row.n) > since);
                let points = later.filter_map(|row| Some((row.n as u64, row.cost(cost).as_u64()?)));
                let points = Vec::from_iter(BTreeMap::from_iter(points));
                let Some((polynomial, count)) = Polynomial::fitting(&points) else { continue };
                let sizes = points[points.len() - count..].iter().map(|point| point.0).collect();
                let (formula, series) = (polynomial.formula(), series.clone());
                found.push(Conjecture { cost, formula, sizes, series });
            }
        }
        found
    }

    pub(crate) fn text(&self, algorithm: &str, command: &str) -> String {
        let shared = self.settings(false).into_iter().map(|name| (name, &self.0[0].settings[name]));
        let title = described([("", &json!(algorithm))].into_iter().chain(shared));
        let after =
            |gap, text: &str| if text.is_empty() { String::new() } else { format!("{gap}{text}") };
        let mut notes = String::new();
        for Conjecture { cost, formula, sizes, series } in self.conjectures() {
            let (cost, sizes) = (cost.replace('_', " "), joined(sizes, ", "));
            let series = after("; ", &series);
            notes += &format!("Conjecture: {cost} = {formula} (exact at n = {sizes}{series})\n");
        }
        for (name, rows) in self.series() {
            for Row { n, keys, .. } in rows {
                for file in items(&keys["counterexamples"]) {
                    let replay = replay_command(command, file.as_str().map(AsRef::as_ref));
                    notes += &format!("n = {n}{}: {replay}\n", after(", ", &name));
                }
            }
        }
        format!("{title}\n\n{}{}", output::aligned(&self.lines(true)), after("\n", &notes))
    }

    /// Where the claims hold, if that depends on the one parameter that varies. Otherwise the first
    /// cost against n.
    pub(crate) fn svg(&self) -> String {
        let point = |row: &Row, y: &Json, series: &str| {
            let (series, hollow) = (series.into(), row.exit != Exit::Held);
            Some(Point { x: row.n as f64, y: y.as_f64()?, series, hollow, range: None })
        };
        if let [name] = self.settings(true)[..]
            && self.0[0].settings[name].is_number()
            && self.exit() == Exit::Violated
        {
            let verdict = |row: &Row| point(row, &row.settings[name], row.exit.verdict());
            let points = self.0.iter().filter_map(verdict).collect();
            let series = vec![Exit::Held.verdict().into()];
            return Plot { labels: ["n", name], style: Style::Map, series, points }.svg();
        }
        let (costs, mut series, mut points) = (self.costs(), Vec::new(), Vec::new());
        let cost = costs.iter().find(|key| key.starts_with("expected")).or(costs.first());
        let cost = cost.copied().unwrap_or("worst_steps");
        for (name, rows) in self.series() {
            points.extend(rows.iter().filter_map(|row| point(row, row.cost(cost), &name)));
            series.push(name);
        }
        Plot { labels: ["n", &cost.replace('_', " ")], style: Style::Lines, series, points }.svg()
    }
}
