//! Ctrl-C asks the work to stop and report what it has.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{sync::Arc, sync::LazyLock, time::Duration, time::Instant};

use crate::{Cut, Exit, output};

/// Signals this close together are one request: `timeout` signals a program, and then its group.
const ECHO: Duration = Duration::from_secs(1);

/// Ctrl-C and SIGTERM raise it from its first use on. A later signal ends the program.
pub(super) static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    let (raised, mut first) = (flag.clone(), None);
    // `nohup` has SIGHUP ignored, and the handler would take that place.
    let was_ignored = ignore_hangup();
    // Without a handler the signal just ends the program, which is no reason to refuse to run.
    let _ = ctrlc::set_handler(move || {
        raised.store(true, Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() >= ECHO {
            // A report that nobody reads must not keep the program alive.
            if output::is_printing() {
                std::process::exit(Exit::Incomplete as i32);
            }
            super::watchdog::end(Cut::Interrupt);
        }
    });
    if was_ignored {
        ignore_hangup();
    }
    flag
});

/// Says whether it was ignored already.
fn ignore_hangup() -> bool {
    cfg_select! {
        // SAFETY: ignoring a signal installs no code.
        unix => unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) == libc::SIG_IGN },
        _ => false,
    }
}
