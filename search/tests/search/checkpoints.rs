//! A search that is stopped and resumed ends as an unbroken one does.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
    },
    time::Duration,
};

use kgroup_model::{Daemon, Fairness, Starts};
use kgroup_properties::Property;
use kgroup_search::{
    Checkpoint, Event, Limit, Limits, Options, Outcome, SearchError, Supervision, search,
    search_supervised,
};

use crate::{
    generated::{climbing_rules, one_in},
    support::{Rules, options, path, rules},
};

#[derive(Clone)]
struct Problem {
    rules: Rules,
    starts: Starts<u32>,
    properties: Vec<Property<u32>>,
    options: Options,
    key: &'static str,
}

impl Problem {
    fn new(seed: u64) -> Self {
        let daemon = [Daemon::Central, Daemon::Distributed][seed as usize / 4 % 2];
        let starts = match seed % 4 {
            0 => Starts::List(vec![vec![4; 4]]),
            // Moves leave this product.
            1 => Starts::Product(vec![(4..11).collect(); 4]),
            _ => Starts::Product(vec![(4..16).collect(); 4]),
        };
        let high = |_: &_, states: &[u32]| states.iter().sum::<u32>() > 40;
        let properties = vec![
            Property::terminates("silence"),
            Property::reaches("rare", one_in(50, seed)).if_at_all(),
            Property::reaches("high", high).closed(),
        ];
        let basic = options(daemon, Fairness::Weak);
        let options = Options { rounds: seed % 4 != 3, longest: true, keep_goals: 500, ..basic };
        Self { rules: climbing_rules(seed), starts, properties, options, key: "climbing" }
    }

    fn unbroken(&self) -> Outcome<u32> {
        search(&self.rules, &path(4), &self.starts, &self.properties, &self.options).unwrap()
    }

    /// Searches with a checkpoint in `folder`, and is interrupted after so many `reports`.
    fn run(&self, folder: &Path, reports: u32) -> (Result<Outcome<u32>, SearchError>, Vec<Event>) {
        let (flag, count) = (Arc::new(AtomicBool::new(false)), AtomicU32::new(0));
        let limits = Limits { interrupt: Some(flag.clone()), ..Limits::default() };
        let events = Arc::new(Mutex::new(Vec::new()));
        let seen = events.clone();
        let observer = move |event| match event {
            Event::Advanced(_) => flag.store(count.fetch_add(1, Relaxed) + 1 >= reports, Relaxed),
            _ => seen.lock().unwrap().push(event),
        };
        let (folder, key) = (folder.into(), self.key.into());
        let checkpoint = Some(Checkpoint { folder, key, interval: Duration::ZERO });
        let supervision = Supervision { checkpoint, observer: Some(Arc::new(observer)) };
        let options = Options { limits, ..self.options.clone() };
        let outcome = search_supervised(
            &self.rules,
            &path(4),
            &self.starts,
            &self.properties,
            &options,
            &supervision,
        );
        (outcome, events.lock().unwrap().clone())
    }

    /// A folder with the checkpoint of an interrupted search, and that file.
    fn interrupted(&self) -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(self.run(folder.path(), 20).0.unwrap().cut_short, Some(Limit::Interrupt));
        let [file] = files(folder.path()).try_into().unwrap();
        (folder, file)
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn many_interruptions_with_changing_threads_change_nothing() {
    let pools = [1, 4, 2].map(|n| rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    for seed in 0..12 {
        let (problem, folder) = (Problem::new(seed), tempfile::tempdir().unwrap());
        let mut runs = 0;
        let outcome = loop {
            let (outcome, _) = pools[runs % 3].install(|| problem.run(folder.path(), 9));
            runs += 1;
            assert!(runs < 500, "seed {seed}: work is lost");
            if outcome.as_ref().unwrap().cut_short.is_none() {
                break outcome.unwrap();
            }
        };
        assert!(runs > 2, "seed {seed}");
        assert_eq!(outcome, problem.unbroken(), "seed {seed}");
        // The findings are kept: any exploring would be interrupted at once.
        assert_eq!(problem.run(folder.path(), 1).0.unwrap(), outcome, "seed {seed}");
    }
}

#[test]
fn a_periodic_save_is_whole_while_the_search_runs() {
    let (problem, folder) = (Problem::new(0), tempfile::tempdir().unwrap());
    // What a kill would leave: the files as they are after a save that no limit caused.
    let (source, copied) = (folder.path().to_owned(), Arc::new(Mutex::new(None)));
    let (kept, states) = (copied.clone(), AtomicU32::new(0));
    let observer = move |event| {
        if let Event::Advanced(status) = event {
            states.store(status.states as u32, Relaxed);
        } else if event == Event::Saved && states.load(Relaxed) > 0 {
            let file = files(&source).remove(0);
            kept.lock().unwrap().get_or_insert((fs::read(&file).unwrap(), file));
        }
    };
    let key = problem.key.into();
    let checkpoint =
        Some(Checkpoint { folder: folder.path().into(), key, interval: Duration::ZERO });
    let supervision = Supervision { checkpoint, observer: Some(Arc::new(observer)) };
    let Problem { rules, starts, properties, options, .. } = &problem;
    let whole = search_supervised(rules, &path(4), starts, properties, options, &supervision);

    let (bytes, file) = copied.lock().unwrap().take().unwrap();
    fs::write(file.with_extension("partial"), &bytes[..9]).unwrap();
    fs::write(file, bytes).unwrap();
    let (resumed, events) = problem.run(folder.path(), u32::MAX);
    assert!(matches!(events[0], Event::Resumed(1..)), "{events:?}");
    assert_eq!(resumed, whole);
}

#[test]
fn a_damaged_or_newer_checkpoint_is_refused() {
    let problem = Problem::new(0);
    let (folder, file) = problem.interrupted();
    let whole = fs::read(&file).unwrap();
    let changed = |at: usize| [&whole[..at], &[whole[at] ^ 2], &whole[at + 1..]].concat();
    for (bytes, cause) in [
        (changed(whole.len() / 2), "damaged"),
        (whole[..whole.len() - 1].to_vec(), "cut short"),
        (Vec::new(), "damaged"),
        (changed("kgroup-search-checkpoint ".len()), "version"),
    ] {
        fs::write(&file, bytes).unwrap();
        let error = problem.run(folder.path(), u32::MAX).0.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn another_search_never_takes_the_checkpoint() {
    let problem = Problem::new(0);
    let (folder, file) = problem.interrupted();
    for other in [
        Problem { key: "edited", ..problem.clone() },
        Problem { starts: Starts::List(vec![vec![5; 4]]), ..problem.clone() },
        Problem { properties: problem.properties[..1].to_vec(), ..problem.clone() },
        Problem { options: options(Daemon::Central, Fairness::None), ..problem.clone() },
    ] {
        let (outcome, events) = other.run(folder.path(), u32::MAX);
        assert!(!events.iter().any(|event| matches!(event, Event::Resumed(_))));
        assert_eq!(outcome.unwrap(), other.unbroken());
    }
    assert!(file.exists());
    let unannounced = Problem { rules: rules(|_| vec![]), ..problem };
    let error = unannounced.run(folder.path(), u32::MAX).0.unwrap_err();
    assert!(error.to_string().contains("other states"), "{error}");
}

#[test]
fn a_failed_save_is_reported_and_the_search_goes_on() {
    let (problem, plain_file) = (Problem::new(0), tempfile::NamedTempFile::new().unwrap());
    let (outcome, events) = problem.run(plain_file.path(), u32::MAX);
    assert!(matches!(events[0], Event::NotSaved(_)), "{events:?}");
    assert_eq!(outcome.unwrap(), problem.unbroken());
}
