//! Prints configurations with what each process would do in them, for `proof/Check/Compare.lean`.
//!
//! The arguments are the number of configurations, all different, and a seed. A line has k and then
//! six words for each process: its identifier followed by its neighbours', its state, its move in
//! the loop, in Init alone and in Merge alone, and the clauses of E that it breaks. A move is
//! `LABEL=STATE`. A number is one character, counted from `0`, and `-` is ⊥, false or nothing.

use std::{
    collections::HashSet,
    error::Error,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    io::{BufWriter, Write, stdout},
};

use kgroup_model::{
    Algorithm, Execution, Network, View,
    composition::Mode,
    derive_seed,
    grouping::{BOTTOM, Grouping, State, Switches, Value, Variable},
    seeded, tree,
};
use kgroup_properties::strategies::{Origin, Scenario, draw, scenario};
use rand::Rng as _;

/// Groups that are near and cannot merge need k + 3 processes, but small networks are cheaper.
const MOST_PROCESSES: [usize; 4] = [3, 5, 6, 8];
/// How many later configurations are taken from the run of each start.
const SAMPLES: usize = 3;

fn word(values: impl IntoIterator<Item = Value>) -> String {
    let digit = |value| match u8::try_from(value) {
        _ if value == BOTTOM => '-',
        Ok(small @ ..=78) => char::from(b'0' + small),
        _ => panic!("{value} does not fit in one character"),
    };
    values.into_iter().map(digit).collect()
}

fn state_word(State { tree, colour, mode, reset, vars }: &State) -> String {
    let parent = tree.parent.unwrap_or(BOTTOM);
    let tree = [tree.leader, tree.par, tree.level, tree.status as Value, tree.depth, parent];
    let wave = [Value::from(*colour), Value::from(*mode == Mode::P), Value::from(*reset)];
    let scalars = Variable::scalars().map(|x| vars.scalar(x));
    let mut domain = Vec::from_iter(vars.domain());
    domain.sort_unstable();
    let row = |u| [u].into_iter().chain(Variable::arrays().map(move |x| vars.get(x, u)));
    word(tree.into_iter().chain(wave).chain(scalars).chain(domain.into_iter().flat_map(row)))
}

fn move_word(algorithm: &impl Algorithm<State = State>, v: View<State>) -> String {
    algorithm.enabled(v).map_or("-".into(), |action| {
        format!("{}={}", algorithm.labels()[action], state_word(&algorithm.execute(v, action, 0)))
    })
}

fn line(rules: Grouping, network: &Network, states: &[State]) -> String {
    let mut words = vec![word([rules.k()])];
    for (p, state) in states.iter().enumerate() {
        let v = View::new(network, states, p);
        let mut broken = Vec::from_iter(rules.broken_clauses(v).iter().map(|at| at.0.name()));
        broken.sort_unstable();
        broken.dedup();
        words.extend([
            word([v.id()].into_iter().chain(v.neighbours().map(|(id, _)| id))),
            state_word(state),
            move_word(&rules.algorithm(), v),
            move_word(&rules.init(), v),
            move_word(&rules.merge(), v),
            if broken.is_empty() { "-".into() } else { broken.join(",") },
        ]);
    }
    words.join(" ")
}

/// The start of a scenario, and some configurations that it leads to.
fn configurations(drawn: &Scenario, rules: Grouping, seed: u64) -> Vec<Vec<State>> {
    let (network, rng) = (&drawn.network, &mut seeded(seed));
    let start = drawn.start(rules);
    let mut all = vec![start.clone()];
    if drawn.origin == Origin::Random {
        // L1 hides every other line until the tree is built.
        let rooted = start.iter().zip(tree::built(network));
        all.push(rooted.map(|(state, tree)| State { tree, ..state.clone() }).collect());
    }
    let mut run = Execution::new(rules.algorithm().incremental(), network, start);
    let mut scheduler = drawn.schedule.scheduler();
    for _ in 0..SAMPLES {
        let longest = 1 << rng.random_range(0..8);
        for _ in 0..rng.random_range(1..=longest) {
            run.advance(&mut scheduler);
        }
        all.push(run.states().to_vec());
    }
    all
}

fn main() -> Result<(), Box<dyn Error>> {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|text| text.parse()).collect();
    let Ok(&[count, seed]) = numbers.as_deref() else {
        return Err("usage: steps COUNT SEED".into());
    };
    eprintln!("Drawing {count} configurations with seed {seed}.");
    let strategies = MOST_PROCESSES.map(|n| scenario(n, None));
    let (mut out, mut seen) = (BufWriter::new(stdout().lock()), HashSet::new());
    for (index, strategy) in (0..).zip(strategies.iter().cycle()) {
        let drawn = draw(strategy, derive_seed(seed, &[index, 0]));
        let rules = drawn.rules(Switches::default());
        for states in configurations(&drawn, rules, derive_seed(seed, &[index, 1])) {
            if seen.len() as u64 == count {
                return Ok(out.flush()?);
            }
            let line = line(rules, &drawn.network, &states);
            if seen.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(&line)) {
                writeln!(out, "{line}")?;
            }
        }
    }
    unreachable!("the strategies cycle for ever")
}
