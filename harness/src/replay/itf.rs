//! An execution in the Informal Trace Format, which the viewers of Apalache and Quint open.

use std::io::Write;

use kgroup_core::{Move, Step};
use serde_json::json;

use super::Account;
use super::itf_types::{Type, integer};
use crate::{Result, bail, engine::machine::Machine};

impl Account<'_> {
    /// Writes one configuration a line: `state` by identifier, the actions that `moves` next, and
    /// the `edges`. With `uniform`, every value has exactly the type that the header gives.
    pub fn itf(&self, out: &mut dyn Write, uniform: bool) -> Result<()> {
        let (case, state_type) = (&self.replay.case, self.state_type()?);
        let network = &case.network;
        if network.is_wired() {
            bail!("--itf takes only an execution over shared states");
        }
        let meta = json!({
            "format": "ITF",
            "source": case.algorithm.name,
            "description": self.replay.to_string(),
            "varTypes": {
                "state": format!("Int -> {}", state_type.entry_name(uniform)),
                "moves": "Int -> Str",
                "edges": "Set(<<Int, Int>>)",
            },
        });
        let loops = self.cycle_from().map(|from| format!(r#""loop":{},"#, from - self.shown.start));
        let loops = loops.unwrap_or_default();
        write!(out, r##"{{"#meta":{meta},"vars":["state","moves","edges"],{loops}"states":["##)?;

        let id = |p: usize| integer(network.id(p));
        let edges = network.edges().map(|(p, q)| json!({ "#tup": [id(p), id(q)] }));
        let edges = json!({ "#set": Vec::from_iter(edges) }).to_string();
        let entry = |run: &dyn Machine, p| {
            Some(json!([id(p), state_type.entry(&run.state(p), uniform)?]).to_string())
        };
        self.drive(&mut |run| {
            let mut entries = Vec::from_iter((0..network.n()).map(|p| entry(run, p)));
            // The last step of a cycle leads to the configuration at `loop`.
            let count = self.shown.len() + usize::from(self.cycle_from().is_none());
            let (none, mut steps) = (Step::new(), self.steps().skip(self.shown.start));
            for index in 0..count {
                let step = steps.next().unwrap_or(Ok(&none))?;
                let label = |&m: &Move| json!([id(m.process), self.labels[run.action_of(m).0]]);
                let moves = json!({ "#map": Vec::from_iter(step.iter().map(label)) });
                let meta =
                    json!({ "index": index, "step": (self.shown.start + index).to_string() });
                let states = Vec::from_iter(entries.iter().flatten().map(String::as_str)).join(",");
                writeln!(out, "{}", if index == 0 { "" } else { "," })?;
                write!(out, r##"{{"#meta":{meta},"state":{{"#map":[{states}]}},"##)?;
                write!(out, r#""moves":{moves},"edges":{edges}}}"#)?;
                if index + 1 < count {
                    run.step(step);
                    step.iter().for_each(|m| entries[m.process] = entry(run, m.process));
                }
            }
            Ok(writeln!(out, "\n]}}")?)
        })
    }

    /// The type of every state of the whole execution, so that all ranges of it agree.
    fn state_type(&self) -> Result<Type> {
        let case = &self.replay.case;
        self.protocol.drive(case, |run| {
            let mut seen = Type::default();
            (0..case.network.n()).for_each(|p| seen.widen(&run.state(p)));
            for step in self.steps() {
                let step = step?;
                run.step(step);
                step.iter().for_each(|mover| seen.widen(&run.state(mover.process)));
            }
            Ok(seen)
        })
    }
}
