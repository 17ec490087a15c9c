//! Watching the limits.

use std::{
    fs,
    path::Path,
    sync::{LazyLock, atomic::Ordering},
    time::Instant,
};

use crate::{Limit, Options};

/// Configurations between two looks at the clock, and between two looks at the memory.
const CLOCK_EVERY: u64 = 1 << 8;
const MEMORY_EVERY: u64 = 1 << 14;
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

    /// Fails if `bytes` more would exceed the memory limit. Filling them takes time, so the clock
    /// is read too.
    #[inline]
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Limit> {
        if bytes < NOTABLE_BYTES { Ok(()) } else { self.in_time().and(self.has_room(bytes)) }
    }

    /// To be called for each configuration, with their count so far. Now and then it reports
    /// progress and looks at the limits.
    #[inline]
    pub(crate) fn after(&self, work: u64) -> Result<(), Limit> {
        if work.is_multiple_of(CLOCK_EVERY) { self.poll(work) } else { Ok(()) }
    }

    #[cold]
    fn poll(&self, work: u64) -> Result<(), Limit> {
        if work.is_multiple_of(MEMORY_EVERY) {
            self.progress.iter().for_each(|report| report(MEMORY_EVERY));
            self.has_room(0)?;
        }
        self.in_time()
    }

    fn has_room(&self, bytes: usize) -> Result<(), Limit> {
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        let limit = self.limits.memory.unwrap_or_else(default_memory_limit);
        if resident.saturating_add(bytes) as u64 > limit { Err(Limit::Memory) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn memory_with(files: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in
            [("proc/meminfo", "MemTotal:  8 kB\nMemFree: 1 kB\n")].iter().chain(files)
        {
            let file = root.path().join(name);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, text).unwrap();
        }
        memory_of(root.path())
    }

    #[test]
    fn the_tightest_of_the_machine_and_the_enclosing_control_groups_counts() {
        assert_eq!(memory_with(&[]), 8192);
        let unified = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
        ];
        assert_eq!(memory_with(&unified), 5000);
        let legacy = [
            ("proc/self/cgroup", "3:cpu:/\n2:memory:/job\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "3000\n"),
        ];
        assert_eq!(memory_with(&legacy), 3000);
    }
}
