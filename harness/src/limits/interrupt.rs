//! Ctrl-C asks the work to stop and report what it has.

use std::sync::{
    Arc, LazyLock,
    atomic::{AtomicBool, Ordering},
};

use crate::error::Exit;

/// The flag that Ctrl-C and SIGTERM raise from the first call on. A second signal ends the program.
pub(super) fn flag() -> Arc<AtomicBool> {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::new(AtomicBool::new(false));
        let raised = flag.clone();
        let handle = || {
            // Without a handler the signal just ends the program, which is no reason to refuse to run.
            let _ = ctrlc::set_handler(move || {
                if raised.swap(true, Ordering::Relaxed) {
                    std::process::exit(Exit::Incomplete as i32);
                }
            });
        };
        sparing_an_ignored_hangup(handle);
        flag
    });
    FLAG.clone()
}

/// `nohup` has SIGHUP ignored, and `install` would put its handler in that place.
#[cfg(unix)]
fn sparing_an_ignored_hangup(install: impl FnOnce()) {
    // SAFETY: ignoring a signal installs no code.
    let ignore = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let before = ignore();
    install();
    if before == libc::SIG_IGN {
        ignore();
    }
}

#[cfg(not(unix))]
fn sparing_an_ignored_hangup(install: impl FnOnce()) {
    install();
}
