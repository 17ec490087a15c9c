//! A report as JSON.

use serde_json::{Value as Json, json};

use super::{FORMAT, Row, SearchReport, VERSION, line::Line, sweep::ALL_STARTS, worst_case};
use crate::{output::distinct, plan::UNBOUNDED};

impl SearchReport {
    /// The object that `--json` prints.
    pub fn to_json(&self) -> Json {
        let files = self.failures.iter().filter_map(|failure| failure.kept.file.as_ref()?.to_str());
        let lines = self.lines();
        let mut json = json!({
            "format": FORMAT,
            "version": if self.rules.is_some() { VERSION } else { 1 },
            "verdict": self.verdict(),
            "seed": self.request.seed,
            "graphs": self.graphs(),
            "ids": self.wording.ids(),
            "neighbour_order": "by-identifier",
            "unlisted_state": self.unlisted(),
            "claims": lines,
            "not_checked": self.not_checked(),
            "counterexamples": distinct(files),
        });
        if let Some(proof) = &self.wording.proof {
            let assumed = distinct(self.wording.proved().iter().flat_map(|claim| &claim.assumes));
            let (applies, why_not) = (proof.is_ok(), proof.as_ref().err());
            json["proof"] = json!({ "applies": applies, "why_not": why_not, "assumes": assumed });
        }
        self.add_whole_spaces(&lines, &mut json);
        if let (Json::Object(json), Json::Object(record)) = (&mut json, json!(self)) {
            json.extend(record);
        }
        json
    }

    /// What the rows that search whole state spaces found together.
    fn add_whole_spaces(&self, lines: &[Line], json: &mut Json) {
        let parts = [ALL_STARTS, self.wording.whole_space];
        let rows = Vec::from_iter(self.rows.iter().filter(|row| parts.contains(&&*row.scope.part)));
        let (tally, is_complete) = (Row::sum(&rows), rows.iter().all(|row| row.is_complete()));
        // A planner's own row is one of many kinds, so its figures stand for one network only.
        let is_one_network = rows.len() == 1 && tally.graphs <= 1;
        if !is_one_network && rows.first().is_none_or(|row| row.scope.part != ALL_STARTS) {
            return;
        }
        let total = |name| tally.totals.get(name).copied();
        let has_worst = is_complete && tally.configurations.is_none();
        let worst = |measure| tally.worst.get(measure).filter(|_| has_worst);
        json["states"] = json!(total("states"));
        json["transitions"] = json!(total("transitions"));
        json["worst_steps"] = json!(worst("steps").filter(|_| total(UNBOUNDED).is_none()));
        json["worst_rounds"] = json!(worst("rounds"));
        if let Some(configurations) = &tally.configurations {
            // With no premise, every configuration is a state that is reached.
            let is_whole = is_complete && tally.claims.values().any(|c| c.starts.is_none());
            let listed = total("states").unwrap_or(0);
            let all = configurations.parse().ok().and_then(|more| listed.checked_add(more));
            json["states"] = json!(all.filter(|_| is_whole));
            json["transitions"] = Json::Null;
            json["configurations"] = json!(configurations);
        }
        for (key, value) in worst_case::costs_of_all(lines.iter().map(|line| &line.worst)) {
            json[key] = if is_complete { value } else { Json::Null };
        }
    }
}
