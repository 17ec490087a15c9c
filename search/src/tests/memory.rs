use super::*;

fn memory_with(files: &[(&str, &str)]) -> u64 {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in [("proc/meminfo", "MemTotal:  8 kB\nMemFree: 1 kB\n")].iter().chain(files) {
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
    let limits = "Max data size  unlimited  unlimited\nMax address space  4000  unlimited\n";
    assert_eq!(memory_with(&[("proc/self/limits", limits)]), 2000);
}
