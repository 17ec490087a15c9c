//! The [`Protocol`] of a file.

use std::{collections::BTreeMap, sync::Arc, sync::Mutex};

use kgroup_core::{Finite, Network, Rng};
use kgroup_language::{self as language, Instance, MAX_FILE_BYTES, Program, Shape, State};
use serde::Deserialize;
use serde_json::Value as Json;

use super::{has_free_root, instance, instance_of, line, parse};
use crate::protocol::{Condition, Hooks, Language, PORTS, Param, Reads, Typed, Usual};
use crate::{Case, Protocol, Result, Setting, Setup, bail, case::RULES_TEXT, output};

fn condition(program: &Program) -> Option<Condition> {
    let (words, test): (_, fn(&Network) -> bool) = match program.network {
        Shape::Any => return None,
        Shape::Ring => ("rings of 3 or more processes", |network| Shape::Ring.admits(network)),
        Shape::Path => ("paths", |network| Shape::Path.admits(network)),
        Shape::Tree => ("trees", |network| Shape::Tree.admits(network)),
    };
    Some(Condition { line: line(program), words, test })
}

#[inline]
pub(super) fn setup(at: &Setting, rules: Instance) -> Result<crate::Instance> {
    let mut setup = Setup::typed(at, rules.clone(), rules.clone());
    for claim in &rules.program().claims {
        setup = setup.claim(rules.property(claim.name)?);
    }
    Ok(setup.into())
}

/// What the program that reads files brings to them.
#[derive(Clone, Copy)]
pub(super) struct Host {
    /// Its own copy of [`setup`].
    pub(super) setup: fn(&Setting, Instance) -> Result<crate::Instance>,
    /// The fingerprint of its code.
    pub(super) code: fn() -> String,
}

impl Host {
    /// The protocols that it reads live as long as the program does.
    pub(super) fn language(self, library: &'static [(&str, &str)]) -> Language {
        let known = Mutex::new(BTreeMap::<Vec<u8>, &'static Protocol>::new());
        let read = move |name: &str, bytes: &[u8]| {
            let mut known = known.lock().expect("no reader panicked");
            if !known.contains_key(bytes) {
                known.insert(bytes.into(), Box::leak(protocol(&parse(name, bytes)?, self)?.into()));
            }
            Ok(known[bytes])
        };
        Language { read: Box::new(read), max_bytes: MAX_FILE_BYTES, library }
    }
}

fn protocol(program: &Arc<Program>, Host { setup, code }: Host) -> Result<Protocol> {
    let (own, leak) = (program.clone(), |text: &str| &*text.to_owned().leak());
    let build = move |at: &Setting| setup(at, instance_of(&own, at.spec, at.network)?);
    let mut protocol = Protocol::new(leak(&program.name), build)
        .with(Param::new(RULES_TEXT, "", Usual::Constant(program.text().into())))
        .false_ids(program.false_ids as usize)
        .hooks(Hooks {
            fingerprint: Some(|spec| output::digest(spec.rules_text().unwrap_or_default())),
            claims_fingerprint: Some(code),
            params_in_force: Some(|of, on| instance(of, on).map_or(Vec::new(), |it| it.params())),
            outside_goal: Some(outside_goal),
            ..Hooks::default()
        });
    let language::Reads { id, port, root, orientation, .. } = program.reads;
    protocol.reads = Some(Reads { ids: id, ports: port, sense: root || orientation });
    (protocol.daemon, protocol.fairness) = (program.daemon, program.fairness);
    protocol.shape.0.extend(condition(program));
    if has_free_root(program) {
        protocol = protocol.rooted();
    }
    if port {
        let help = "For each process, its neighbours in the order of its ports";
        protocol = protocol.with(Param::new(PORTS, help, Usual::Absent));
    }
    for param in &program.params {
        if protocol.params.iter().any(|known| known.name == param.name) {
            let advice = "so give this parameter another name";
            bail!("{}: a search varies the {} itself, {advice}", program.name, param.name);
        }
        // A variant has only its name, and is off.
        let written = program.quote(program[param.default].span);
        let default = if written == param.name { "false" } else { leak(&written) };
        protocol = protocol.with(Param::new(leak(&param.name), default, Usual::Formula(default)));
    }
    for (variable, is_pointer) in program.identifier_variables() {
        let add = if is_pointer { Protocol::pointer } else { Protocol::identifier };
        protocol = add(protocol, leak(variable));
    }
    for (label, words) in program.actions() {
        protocol = protocol.action(leak(&label), leak(&words));
    }
    for (claim, statement) in program.statements() {
        protocol = protocol.describe(claim, leak(&statement));
    }
    Ok(protocol)
}

fn outside_goal(case: &Case, states: &[Json]) -> Option<String> {
    let network = case.network.bare();
    let own = states[..network.n()].iter().map(|state| State::deserialize(state).ok());
    instance(&case.algorithm, network)
        .ok()?
        .why_not(case.claim(), &own.collect::<Option<Vec<_>>>()?)
}

impl Typed<State> for Instance {
    fn count(&self, p: usize) -> Option<u128> {
        Instance::count(self, p)
    }

    fn list(&self, network: &Network, p: usize) -> Vec<State> {
        self.states(network, p)
    }

    fn plainest(&self, p: usize) -> State {
        Instance::plainest(self, p)
    }

    fn random(&self, p: usize, rng: &mut Rng) -> State {
        Instance::random(self, p, rng)
    }

    fn heard(&self, link: (usize, usize), state: &State) -> Option<State> {
        Some(Instance::heard(self, link, state))
    }

    fn check(&self, p: usize, state: &State) -> std::result::Result<(), String> {
        self.validate_state(p, state)
    }
}
