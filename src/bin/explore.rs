//! The command line of kgroup.

fn main() -> std::process::ExitCode {
    for name in kgroup_sat::solver_variables() {
        // SAFETY: no other thread exists yet, and the names come from a copy of the environment.
        unsafe { std::env::remove_var(name) };
    }
    kgroup::main()
}
