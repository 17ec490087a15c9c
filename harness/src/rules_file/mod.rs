//! The feature `language`: a `.rules` file as a [`Protocol`](crate::Protocol).

mod commands;
mod export;
mod protocol;
pub(crate) mod symbolic;

use std::{collections::BTreeMap, sync::Arc, sync::Mutex};

use kgroup_core::Network;
pub use kgroup_language as language;
use kgroup_language::{Instance, Program, Shape};

pub use self::commands::print;
use crate::{Family, Result, Spec, bail, orders::walked, output, protocol::PORTS, protocol::ROOT};

/// Each text is parsed, and its warnings shown, only once.
fn parse(name: &str, bytes: &[u8]) -> Result<Arc<Program>> {
    static PARSED: Mutex<BTreeMap<String, Arc<Program>>> = Mutex::new(BTreeMap::new());
    let mut parsed = PARSED.lock().expect("no reader panicked");
    if let Some(known) = str::from_utf8(bytes).ok().and_then(|text| parsed.get(text)) {
        return Ok(known.clone());
    }
    let program = Program::parse(name, bytes)?;
    program.warnings().iter().for_each(|warning| output::notice(format!("warning: {warning}")));
    Ok(parsed.entry(program.text().into()).or_insert(program).clone())
}

/// The file whose text `spec` carries.
pub fn program(spec: &Spec) -> Result<Arc<Program>> {
    match spec.rules_text() {
        Some(text) => parse(&spec.name, text.as_bytes()),
        None => bail!("{} is written in Rust, and this needs a .rules file", spec.name),
    }
}

/// That file on `network`, with the parameters, root and ports of `spec`.
pub fn instance(spec: &Spec, network: &Network) -> Result<Instance> {
    instance_of(&program(spec)?, spec, network)
}

fn instance_of(program: &Arc<Program>, spec: &Spec, network: &Network) -> Result<Instance> {
    let given = program.params.iter().filter_map(|param| {
        let value = spec.value(&param.name)?;
        Some((param.name.clone(), value.as_str().map_or_else(|| value.to_string(), Into::into)))
    });
    let setting = language::Setting {
        params: given.collect(),
        root: if has_free_root(program) { spec.get(ROOT)? } else { None },
        ports: if program.reads.port { spec.get(PORTS)? } else { None },
    };
    let walked = line(program).map(|_| walked(network));
    Ok(Instance::new(program, walked.as_ref().unwrap_or(network), &setting)?)
}

fn line(program: &Program) -> Option<Family> {
    match program.network {
        Shape::Ring => Some(Family::Ring),
        Shape::Path => Some(Family::Path),
        Shape::Any | Shape::Tree => None,
    }
}

fn has_free_root(program: &Program) -> bool {
    program.reads.root && line(program).is_none()
}
