//! The command line of kgroup.

use kgroup_harness::limits::Reporting;
use mimalloc::MiMalloc;

/// Its huge pages save cache misses on large networks.
#[global_allocator]
static ALLOCATOR: Reporting<MiMalloc> = Reporting(MiMalloc);

fn main() -> std::process::ExitCode {
    kgroup::main()
}
