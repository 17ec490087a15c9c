//! Watching the limits.

use std::{
    fs,
    path::Path,
    sync::{LazyLock, atomic::Ordering},
    time::Instant,
};

use crate::{Limit, Options};

/// Work between two looks at the limits: a few milliseconds.
pub(crate) const POLL_EVERY: u64 = 1 << 14;
/// Smaller allocations are left to the next poll, which spares small searches a system call.
const NOTABLE_BYTES: usize = 1 << 20;

/// Three quarters of the machine's memory or of the control group's limit, whichever is less.
/// Where neither can be read, 3 GiB.
pub fn default_memory_limit() -> u64 {
    static LIMIT: LazyLock<u64> = LazyLock::new(|| memory_of(Path::new("/")) / 4 * 3);
    *LIMIT
}

/// The memory that the Linux system mounted at `root` lets this program use.
fn memory_of(root: &Path) -> u64 {
    let read = |path: &Path| fs::read_to_string(root.join(path)).unwrap_or_default();
    let meminfo = read("proc/meminfo".as_ref());
    let total = meminfo.split_whitespace().skip_while(|&word| word != "MemTotal:").nth(1);
    let mut least = total.and_then(|kib| kib.parse::<u64>().ok()).map_or(4 << 30, |kib| kib << 10);
    for line in read("proc/self/cgroup".as_ref()).lines() {
        let (mount, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let limit = read(&Path::new(mount).join(group).join(file));
            least = least.min(limit.trim().parse().unwrap_or(u64::MAX));
        }
    }
    least
}

impl Options {
    /// Fails once the search is interrupted or out of time.
    pub(crate) fn in_time(&self) -> Result<(), Limit> {
        if self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Interrupt);
        }
        let late = self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late { Err(Limit::Time) } else { Ok(()) }
    }

    /// Fails if `bytes` more would exceed the memory limit.
    #[inline]
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Limit> {
        if bytes < NOTABLE_BYTES { Ok(()) } else { self.has_room(bytes) }
    }

    /// Reports [`POLL_EVERY`] units of progress and looks at every limit.
    #[cold]
    pub(crate) fn poll(&self) -> Result<(), Limit> {
        if let Some(progress) = &self.progress {
            progress(POLL_EVERY);
        }
        self.in_time()?;
        self.has_room(0)
    }

    fn has_room(&self, bytes: usize) -> Result<(), Limit> {
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        let limit = self.limits.memory.unwrap_or_else(default_memory_limit);
        if resident.saturating_add(bytes) as u64 > limit { Err(Limit::Memory) } else { Ok(()) }
    }
}
