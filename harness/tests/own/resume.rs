//! A unit of several long state searches, stopped in the middle of one.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    thread::sleep,
    time::Duration,
};

use kgroup_harness::{Exit, prelude::*};

use crate::{
    Folder,
    shapes::{Rule, greatest},
};

const SEARCH: &str = "--family path --n 3 --daemon central";
const STARTS: u64 = 32 * 32 * 32;

/// One search for each root, alike but for the root. `looks` counts the configurations that the goal
/// is asked about. If it `dawdles`, the first search is long and the second outlasts two seconds.
fn counting(looks: &Arc<AtomicU64>, dawdles: bool) -> Protocol {
    let looks = looks.clone();
    Protocol::new("greatest", move |at| {
        let (looks, root) = (looks.clone(), at.root()? as usize);
        let root_is_greatest = move |_: &Network, states: &[u32]| {
            match looks.fetch_add(1, Relaxed) {
                0 if dawdles => sleep(Duration::from_millis(200)),
                look if dawdles && look == STARTS * 3 / 2 => sleep(Duration::from_secs(2)),
                _ => {}
            }
            states.iter().all(|&state| state <= states[root])
        };
        let claim = Property::reaches("root is greatest", root_is_greatest);
        Ok(Setup::listed(at, Rule(greatest), |_| 0..32)?.claim(claim))
    })
    .rooted()
}

/// A folder with the checkpoint of a search that met its time limit.
fn stopped(looks: &Arc<AtomicU64>) -> Folder {
    let folder = Folder::new();
    let exit = folder.run(counting(looks, true), &format!("{SEARCH} --time-limit 2 --out DIR"));
    assert_eq!(exit.unwrap(), Exit::Incomplete);
    folder
}

#[test]
fn resuming_repeats_neither_a_finished_search_nor_the_half_of_another() {
    let (unbroken, broken) = (Arc::default(), Arc::default());
    let whole = counting(&unbroken, false).check(SEARCH, Folder::new().path()).unwrap();
    let folder = stopped(&broken);
    let resumed = counting(&broken, false).check(&format!("{SEARCH} --resume"), folder.path());
    assert_eq!(resumed.unwrap(), whole);
    assert_eq!([unbroken.load(Relaxed), broken.load(Relaxed)], [3 * STARTS; 2]);
    assert!(!folder.path().join(".checkpoints").exists());
}

#[test]
fn without_resume_the_saved_states_are_set_aside_and_not_used() {
    let (folder, looks) = (stopped(&Arc::default()), Arc::default());
    let line = format!("{SEARCH} --time-limit 0 --out DIR");
    assert_eq!(folder.run(counting(&looks, false), &line).unwrap(), Exit::Incomplete);
    let mut kept = std::fs::read_dir(folder.path().join(".checkpoints")).unwrap();
    assert!(kept.any(|entry| entry.unwrap().path().to_string_lossy().ends_with("states.previous")));
    counting(&looks, false).check(&format!("{SEARCH} --resume"), folder.path()).unwrap();
    assert_eq!(looks.load(Relaxed), 3 * STARTS);
}
