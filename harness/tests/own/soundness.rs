//! Ways in which a false claim could be made to hold, or a weak result to look strong.

use kgroup_harness::{Exit, prelude::*};
use serde_json::{Value as Json, json};

use crate::{
    Folder,
    shapes::{Rule, greatest, token_ring},
};

fn flood(claims: impl Fn() -> Vec<Property<u32>> + Send + Sync + 'static) -> Protocol {
    Protocol::new("flood", move |at| {
        Ok(claims().into_iter().fold(Setup::listed(at, Rule(greatest), |_| 0..2)?, Setup::claim))
    })
}

fn report(protocol: Protocol, options: &str) -> Json {
    protocol.check(options, Folder::new().path()).unwrap()
}

fn failure(protocol: Protocol, options: &str) -> String {
    Folder::new().failure(protocol, options)
}

/// The summary of a search that holds, with its lines unwrapped.
fn summary(protocol: Protocol, options: &str) -> String {
    let (folder, file) = (Folder::new(), "report.txt");
    folder.write(file, &report(protocol.clone(), options).to_string());
    let text = kgroup_harness::check::SearchReport::merge(
        &kgroup_harness::protocol::Registry {
            command: "own".into(),
            protocols: vec![protocol],
            ..Default::default()
        },
        &[folder.path().join(file)],
    );
    Vec::from_iter(text.unwrap().summary().split_whitespace()).join(" ")
}

fn passes(_: &Network, _: &[u32]) -> Result<(), String> {
    Ok(())
}

fn has_no_one(_: &Network, states: &[u32]) -> Result<(), String> {
    if states.contains(&1) { Err("there is a 1".into()) } else { Ok(()) }
}

#[test]
fn a_second_check_or_bound_adds_to_the_first() {
    let broken: [fn() -> Property<u32>; 6] = [
        || Property::terminates("c").ensuring(has_no_one).ensuring(passes),
        || Property::terminates("c").ensuring(passes).ensuring(has_no_one),
        || Property::terminates("c").within(|_| 0).within(|_| 99),
        || Property::always("c", has_no_one).ensuring(passes),
        || Property::always("c", passes).ensuring(has_no_one),
        || Property::holds_at_once("c", has_no_one).ensuring(passes),
    ];
    for claim in broken {
        assert!(failure(flood(move || vec![claim()]), "--n 2").starts_with("c is VIOLATED"));
    }
}

#[test]
fn a_second_premise_adds_to_the_first() {
    let claim = || Property::terminates("c").assuming(|_, s| s[0] == 0).assuming(|_, s| s[1] == 0);
    let both = report(flood(move || vec![claim().ensuring(has_no_one)]), "--n 2");
    assert_eq!(both["claims"][0]["starts"], json!({ "met_premise": 1, "tried": 4 }));
}

#[test]
fn a_combination_with_no_meaning_is_refused() {
    let meaningless: [fn() -> Property<u32>; 3] = [
        || Property::always("c", passes).within(|_| 9),
        || Property::always("c", passes).closed(),
        || Property::holds_at_once("c", passes).closed(),
    ];
    for claim in meaningless {
        let protocol = flood(move || vec![claim()]);
        assert!(failure(protocol.clone(), "--n 2").contains("needs a goal"));
        assert!(Folder::new().run(protocol, "fuzz --cases 9 --out DIR").is_err());
    }
}

#[test]
fn conditions_on_the_graph_add_up() {
    let ends = || flood(|| vec![Property::terminates("ends")]);
    let even = |g: &Network| g.n().is_multiple_of(2);
    for protocol in
        [ends().on_rings().only_on("even", even), ends().only_on("even", even).on_rings()]
    {
        assert_eq!(report(protocol, "--n 4")["graphs"], json!({ "2": 1, "4": 1 }));
    }
    let even_trees = ends().only_on("trees", |g| g.edges().count() < g.n()).only_on("even", even);
    assert_eq!(report(even_trees, "--n 4")["graphs"], json!({ "2": 1, "4": 16 }));
    assert!(failure(ends().on_rings().on_paths(), "--n 3").contains("choose one"));
}

#[derive(Clone)]
struct NoOutcome;

impl Algorithm for NoOutcome {
    type State = u32;

    fn labels(&self) -> Vec<String> {
        vec!["pick".into()]
    }

    fn enabled(&self, v: View<u32>) -> Option<Action> {
        (*v.state() > 0).then_some(0)
    }

    fn outcomes(&self, v: View<u32>, _: Action) -> usize {
        *v.state() as usize - 1
    }

    fn execute(&self, v: View<u32>, _: Action, _: usize) -> u32 {
        v.state() - 1
    }
}

#[test]
fn an_enabled_action_with_no_outcome_is_an_error_in_every_engine() {
    let protocol = Protocol::new("stuck", |at| {
        Ok(Setup::listed(at, NoOutcome, |_| [0, 2])?.claim(Property::terminates("ends")))
    });
    let commands = ["--n 3", "--n 2 --engine stateright", "fuzz", "worst --family path --n 3"];
    for command in commands {
        let why = Folder::new().run(protocol.clone(), &format!("{command} --out DIR")).unwrap_err();
        for words in ["\"pick\" is enabled and has 0 outcomes", "has 1; its neighbour"] {
            assert!(why.to_string().contains(words), "{command}: {why}");
        }
    }
}

fn local_minimum() -> Protocol {
    Protocol::new("leader", |at| {
        let rules = Rule(|v: View<u32>| u32::from(v.neighbours().all(|(id, _)| v.id() < id)));
        let claim = Property::terminates("one").ensuring(|_, end: &[u32]| {
            (end.iter().sum::<u32>() == 1).then_some(()).ok_or("two leaders".into())
        });
        Ok(Setup::listed(at, rules, |_| 0..2)?.claim(claim))
    })
}

#[test]
fn one_order_of_identifiers_is_said_to_be_one() {
    let on_rings = local_minimum().on_rings();
    assert_eq!(report(on_rings.clone(), "--n 5")["ids"], "one-order");
    assert_eq!(report(local_minimum(), "--family path --n 3")["ids"], "one-order");
    assert_eq!(report(local_minimum(), "--n 2")["ids"], "all");
    let text = summary(on_rings, "--n 5");
    assert!(text.contains("--ids all") && text.contains("neighbours in order of identifier"));
    assert!(text.ends_with("in one order of identifiers"), "{text}");
}

#[test]
fn every_order_of_identifiers_refutes_the_local_minimum_on_a_ring_of_four() {
    for command in ["--n 7", "--family ring --n 6", "fuzz"] {
        let (folder, protocol) = (Folder::new(), local_minimum().on_rings());
        let exit = folder.run(protocol.clone(), &format!("{command} --ids all --out DIR"));
        assert_eq!(exit.unwrap(), Exit::Violated, "{command}");
        let (name, file) = folder.only_file();
        assert_eq!(file["start"].as_array().unwrap().len(), 4, "{command}");
        assert_eq!(folder.run(protocol, &format!("replay DIR/{name}")).unwrap(), Exit::Violated);
    }
    assert!(failure(local_minimum(), "--family path --n 3 --ids all").contains("two leaders"));
}

#[test]
fn left_and_right_survive_every_order_of_identifiers() {
    let all = report(token_ring(), "--n 4 --ids all");
    assert_eq!((&all["graphs"]["4"], &all["claims"][0]["worst_steps"]), (&json!(24), &json!(13)));
    let exit = Folder::new().run(token_ring(), "fuzz --ids all --n 7 --cases 200 --out DIR");
    assert_eq!(exit.unwrap(), Exit::Held);
}

#[test]
fn a_reached_state_that_is_not_listed_is_shown_and_makes_the_starts_only_some() {
    let up_to_two = Protocol::new("count", |at| {
        let claim = Property::always("fine", passes);
        Ok(Setup::listed(at, Rule(|v: View<u32>| 2.min(v.state() + 1)), |_| 0..2)?.claim(claim))
    });
    for options in ["--n 3", "--n 3 --engine stateright"] {
        let partial = report(up_to_two.clone(), options);
        assert_eq!(partial["claims"][0]["exhausted_from"], "some-starts");
        assert_eq!(partial["unlisted_state"], "2, at process 0 of 2");
    }
    let text = summary(up_to_two, "--n 3");
    assert!(text.contains("listed starts: 2, at process 0"), "{text}");
    assert!(!text.contains("exhaust") && !text.contains("every configuration"), "{text}");
    let whole = report(flood(|| vec![Property::terminates("ends")]), "--n 3");
    assert_eq!(whole["claims"][0]["exhausted_from"], "all-starts");
}

#[test]
fn a_size_at_which_no_start_meets_the_premise_does_not_count() {
    let pairs = flood(|| vec![Property::terminates("ends").assuming(|g, _| g.n() == 2)]);
    assert_eq!(report(pairs.clone(), "--n 3")["claims"][0]["exhausted_to"], 2);
    let text = summary(pairs, "--n 3");
    assert!(text.contains("met by 4 of 36 starts") && !text.contains("to n = 3"), "{text}");
}

#[test]
fn each_claim_has_its_own_worst_case_and_the_report_the_greatest() {
    let half = |_: &Network, s: &[u32]| s.iter().sum::<u32>() != 1;
    let two = flood(move || vec![Property::reaches("spread", half), Property::terminates("ends")]);
    let both = report(two.clone(), "--family path --n 4");
    let steps = [&both["claims"][0], &both["claims"][1], &both].map(|of| &of["worst_steps"]);
    assert_eq!(steps, [1, 3, 3]);
    let text = summary(two, "--family path --n 4");
    assert!(text.contains("spread: steps 1, rounds 1") && text.contains("ends: steps 3, rounds 3"));
}

#[test]
fn the_last_line_says_what_kind_of_evidence_there_is() {
    let to = |n| {
        Protocol::new("flood", move |at| {
            let setup = Setup::listed(at, Rule(greatest), |_| 0..2)?;
            Ok(setup.exhaust_to(n).claim(Property::terminates("ends")))
        })
    };
    for (exhausted, ending) in [
        (0, "only sampled, which can miss a violation"),
        (2, "searched exhaustively to n = 2, and only sampled to n = 3"),
        (3, "searched exhaustively to n = 3"),
    ] {
        let text = summary(to(exhausted), "--n 3");
        assert!(text.ends_with(&format!("Verdict: holds; {ending}")), "{text}");
    }
}

#[test]
fn a_shard_whose_longest_run_breaks_its_bound_is_not_merged() {
    let (folder, quick) = (Folder::new(), flood(|| vec![Property::terminates("c").within(|_| 5)]));
    let mut shard = report(quick.clone(), "--n 2");
    folder.write("sound.json", &shard.to_string());
    assert_eq!(folder.run(quick.clone(), "merge DIR/sound.json").unwrap(), Exit::Held);
    shard["rows"][0]["tally"]["claims"]["c"]["longest"]["rounds"] = json!(6);
    folder.write("late.json", &shard.to_string());
    let why = folder.run(quick, "merge DIR/late.json").unwrap_err().to_string();
    assert!(why.contains("6 rounds") && why.contains("allows 5"), "{why}");
}

#[test]
fn a_state_that_is_not_listed_is_shown_even_if_it_lies_past_the_goal() {
    let protocol = Protocol::new("count", |at| {
        let claim = Property::reaches("one", |_, states: &[u32]| states.contains(&1));
        Ok(Setup::listed(at, Rule(|v: View<u32>| 2.min(v.state() + 1)), |_| 0..2)?.claim(claim))
    });
    assert_eq!(report(protocol, "--n 2")["claims"][0]["exhausted_from"], "some-starts");
}

#[test]
fn a_state_that_is_not_listed_is_shown_however_many_neighbourhoods_there_are() {
    // Each process has 90,000 neighbourhoods, and only the last of them leads out of the list.
    let protocol = Protocol::new("count", |at| {
        let rule = Rule(|v: View<u32>| {
            let is_last = *v.state() == 299 && v.neighbours().all(|(_, &other)| other == 299);
            v.state() + u32::from(is_last)
        });
        Ok(Setup::listed(at, rule, |_| 0..300)?.claim(Property::holds_at_once("fine", passes)))
    });
    assert_eq!(report(protocol, "--n 2")["unlisted_state"], "300, at process 0 of 2");
}

#[test]
fn a_test_does_not_pass_on_less_than_it_asked_for() {
    let ends = || flood(|| vec![Property::terminates("ends")]);
    assert!(failure(ends(), "fuzz --n 12").contains("cannot run `fuzz`"));
    assert!(failure(ends(), "--n 2 --shard 2/2").contains("settles nothing"));
    assert!(failure(ends().rooted().param("root", 0, ""), "--n 2").contains("two parameters"));
}
