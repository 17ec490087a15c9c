//! The command line of kgroup.

fn main() -> std::process::ExitCode {
    kgroup::main()
}
