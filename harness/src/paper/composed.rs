//! Loop composition, with its theorem and the theorem's requirements as ready claims.

use kgroup_model::composition::{Component, ErrorPredicate, Loop, LoopState, Mode, Store};
use kgroup_model::{Network, tree};
use kgroup_properties::{requirements, waves::Costs, waves::Lemmas};

use crate::{Instance, Result, Setting, Setup};

/// Colours, modes and flags multiply the states of a process by 20.
const WHOLE_EXHAUSTED_TO: usize = 2;

impl Instance {
    /// `Loop(A, E, P)` on a finished tree, where the variables of process `p` may start as any of
    /// `values(p)`.
    ///
    /// Its claims are the requirements `initialization`, `shiftable-convergence`, `loop-convergence`
    /// and `correctness`, searched on A or P alone, and `theorem-1` about the whole loop, which is
    /// exhausted on two processes and sampled on more.
    pub fn composed<V, A, E, P>(
        at: &Setting,
        whole: Loop<A, E, P>,
        values: impl Fn(usize) -> Vec<V>,
        costs: fn(&Network) -> Costs,
        legitimate: fn(&Network, &[LoopState<V>]) -> std::result::Result<(), String>,
    ) -> Result<Self>
    where
        V: Store,
        A: Component<Vars = V>,
        E: ErrorPredicate<Vars = V>,
        P: Component<Vars = V>,
    {
        let trees = tree::built(at.network);
        let states = |p: usize, waves: &[(u8, Mode, bool)]| {
            let (tree, values) = (trees[p], values(p));
            let pairs =
                waves.iter().flat_map(|&wave| values.iter().map(move |it| (wave, it.clone())));
            let state =
                |((colour, mode, reset), vars)| LoopState { tree, colour, mode, reset, vars };
            Vec::from_iter(pairs.map(state))
        };
        let flags = |colour, mode| [(colour, mode, false), (colour, mode, true)];
        let any =
            Vec::from_iter((0..5).flat_map(|c| [flags(c, Mode::P), flags(c, Mode::A)]).flatten());
        let quiet = |p| states(p, &[(0, Mode::A, false)]);
        let alone = "every value of the variables, on a finished tree";

        let theorem = Setup::listed(at, whole.clone(), |p| states(p, &any))?
            .part("loop", "every value, colour, mode and flag, on a finished tree")
            .exhaust_to(WHOLE_EXHAUSTED_TO)
            .claim(Lemmas::new(&whole, costs).theorem_1(legitimate));
        let init = Setup::listed(at, whole.init(), quiet)?
            .part("init", alone)
            .claim(requirements::initialization(&whole));
        let base = Setup::listed(at, whole.base(), quiet)?
            .part("base", alone)
            .claim(requirements::shiftable_convergence(&whole))
            .claim(requirements::loop_convergence(&whole, move |network| costs(network).iterations))
            .claim(requirements::correctness(&whole, legitimate));
        let all: [Self; 3] = [theorem.into(), init.into(), base.into()];
        Ok(Self { pieces: all.into_iter().flat_map(|instance| instance.pieces).collect() })
    }
}
