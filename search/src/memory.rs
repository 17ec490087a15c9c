//! How much memory the program uses, and how much it may.

use std::sync::LazyLock;
#[cfg(target_os = "linux")]
use std::{fs, path::Path};

use rayon::prelude::*;

/// From this size on, a table is worth huge pages and several threads.
const LARGE: usize = 1 << 22;
/// What is assumed of a machine that does not tell.
const UNKNOWN_MACHINE: u64 = 4 << 30;

pub(crate) fn resident() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// Makes room for `len` entries in a table that is read at random.
pub(crate) fn reserve<T>(table: &mut Vec<T>, len: usize) {
    table.reserve(len.saturating_sub(table.len()));
    #[cfg(target_os = "linux")]
    prefer_huge_pages(table.as_ptr().addr(), table.capacity() * size_of::<T>());
}

/// As [`reserve`], and fills the room with zeros, with up to so many `threads`.
pub(crate) fn lengthen<T: Default + Send>(table: &mut Vec<T>, len: usize, threads: usize) {
    reserve(table, len);
    if threads > 1 && len >= table.len() + LARGE {
        table.par_extend((table.len()..len).into_par_iter().map(|_| T::default()));
    } else {
        table.resize_with(len, T::default);
    }
}

/// With small pages nearly every look at a large table misses the cache of addresses as well.
#[cfg(target_os = "linux")]
fn prefer_huge_pages(address: usize, bytes: usize) {
    const PAGE: usize = 1 << 12;
    if bytes >= LARGE {
        let first = std::ptr::without_provenance_mut(address / PAGE * PAGE);
        // SAFETY: this advice changes no contents and no rights, and a refusal does no harm.
        unsafe { libc::madvise(first, bytes + address % PAGE, libc::MADV_HUGEPAGE) };
    }
}

/// Three quarters of the machine's memory, of the control group's limit or of half the `ulimit`,
/// whichever is least.
/// Where neither can be read, 3 GiB.
pub fn default_memory_limit() -> u64 {
    static LIMIT: LazyLock<u64> = LazyLock::new(|| machine_memory() / 4 * 3);
    *LIMIT
}

#[cfg(not(target_os = "linux"))]
fn machine_memory() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0).unwrap_or(UNKNOWN_MACHINE)
}

/// A batch scheduler limits a job through nested control groups, which are read here directly.
#[cfg(target_os = "linux")]
fn machine_memory() -> u64 {
    memory_of(Path::new("/"))
}

/// The memory that the Linux system mounted at `root` lets this program use.
#[cfg(target_os = "linux")]
fn memory_of(root: &Path) -> u64 {
    let read = |path: &Path| fs::read_to_string(root.join(path)).unwrap_or_default();
    let meminfo = read("proc/meminfo".as_ref());
    let total = meminfo.split_whitespace().skip_while(|&word| word != "MemTotal:").nth(1);
    let mut least =
        total.and_then(|kib| kib.parse::<u64>().ok()).map_or(UNKNOWN_MACHINE, |kib| kib << 10);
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
    for line in read("proc/self/limits".as_ref()).lines() {
        let rest = ["Max address space", "Max data size"].iter().find_map(|x| line.strip_prefix(x));
        let limit = rest.and_then(|rest| rest.split_whitespace().next()?.parse::<u64>().ok());
        // `ulimit` also counts memory that is only reserved.
        least = least.min(limit.map_or(u64::MAX, |limit| limit / 2));
    }
    least
}

#[cfg(all(test, target_os = "linux"))]
#[path = "tests/memory.rs"]
mod tests;
