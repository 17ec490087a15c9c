//! What follows from a protocol for a network: the values of its parameters, and its instance.

use kgroup_core::Network;

use super::{PORTS, Param, Planner, Usual};
use crate::{Error, Family::*, Instance, Protocol, Result, Setting, Spec, bail};

impl Protocol {
    /// Its own, or else the general one.
    pub(crate) fn planner(&self) -> &dyn Planner {
        self.hooks.planner.as_deref().unwrap_or(self)
    }

    /// Whether orders of identifiers along its ring or path differ by where they begin and which way they run.
    pub(crate) fn has_sense(&self) -> bool {
        self.shape.line().is_some() && self.reads.is_none_or(|reads| reads.sense)
    }

    /// `None` if it is not known.
    pub(crate) fn reads_ids(&self) -> Option<bool> {
        self.reads.map(|reads| reads.ids)
    }

    /// Whether it reads ports, and `given` leaves their numbering open.
    pub(crate) fn reads_ports(&self, given: &Spec) -> bool {
        self.reads.is_some_and(|reads| reads.ports) && given.value(PORTS).is_none()
    }

    /// Every way in which the usual values complete `given` on `network`. There is at least one.
    pub(crate) fn variants(&self, given: &Spec, network: &Network) -> Vec<Spec> {
        let mut specs = vec![Spec::new(&given.name)];
        for param @ Param { name, .. } in &self.params {
            let values @ [_, ..] = &param.values(given, network.bare())[..] else { continue };
            let pairs = specs.iter().flat_map(|spec| values.iter().map(move |value| (spec, value)));
            specs = pairs.map(|(spec, value)| spec.clone().with(name, value)).collect();
        }
        specs
    }

    /// The first of [`Self::variants`], of which a large network may have too many to list.
    pub(crate) fn first_variant(&self, given: &Spec, network: &Network) -> Spec {
        let first = |param: &Param| {
            Some((param.name.into(), param.values(given, network.bare()).into_iter().next()?))
        };
        Spec { name: given.name.clone(), params: self.params.iter().filter_map(first).collect() }
    }

    /// The algorithm that `spec` names, on `network`.
    #[doc(hidden)]
    pub fn build(&self, spec: &Spec, network: &Network) -> Result<Instance> {
        for (name, value) in spec.params.iter().filter(|(_, value)| !value.is_null()) {
            match self.params.iter().find(|param| param.name == name).map(|param| &param.usual) {
                Some(Usual::Constant(only)) if only == value => {}
                None | Some(Usual::Constant(_)) => bail!("{name} does not apply to {}", spec.name),
                Some(_) => {}
            }
        }
        let mut spec = spec.clone();
        for Param { name, usual, .. } in &self.params {
            match (spec.value(name), usual) {
                (None, Usual::Each(..)) => bail!("{} needs {name}", spec.name),
                // A file may be older than the parameter.
                (None, Usual::Value(usual)) => spec = spec.with(name, usual),
                _ => {}
            }
        }
        self.shape.require(&spec.name, network.bare())?;
        let instance = (self.build)(&Setting { network, spec: &spec })?;
        let mut spaces = instance.pieces.iter().filter_map(|piece| piece.space().ok());
        spaces.try_for_each(|space| space.validate_claims())?;
        Ok(instance)
    }

    /// The algorithm on some network, to learn its claims and actions: on one of those `known`, or
    /// else on the first small one that it takes.
    pub(crate) fn probe(&self, given: &Spec, known: &[Network]) -> Result<Instance> {
        let name = self.name;
        self.shape.validate(name)?;
        if let Some(twice) = repeated(&Vec::from_iter(self.params.iter().map(|param| param.name))) {
            bail!("{name} has two parameters named {twice}");
        }
        let small =
            (2..=12).flat_map(|n| [Ring, Path, Star, Clique, Grid].map(|it| it.network(n, 0)));
        let small = small.flatten().filter(|network| self.shape.admits(network));
        let mut refusal = None;
        let found = known.iter().cloned().chain(small).find_map(|network| {
            let built = self.build(&self.first_variant(given, &network), &network);
            built.map_err(|why| _ = refusal.get_or_insert(why)).ok()
        });
        let unknown = format!("{name} takes no common small graph; give one with --graph");
        let instance = found.ok_or(refusal.unwrap_or(Error::new(unknown)))?;
        let how = self.reads.map_or("with Setup::claim", |_| "such as `claim silent: terminates`");
        match repeated(&instance.claims()) {
            Some(twice) => bail!("{name} has two claims named {twice}"),
            None if instance.claims().is_empty() => bail!("{name} has no claim; add one {how}"),
            None => Ok(instance),
        }
    }
}

fn repeated<'a>(names: &[&'a str]) -> Option<&'a str> {
    (0..names.len()).find(|&at| names[..at].contains(&names[at])).map(|at| names[at])
}
