use std::{env, path::Path};

fn main() {
    // scripts/mutants.sh builds the program from an edited copy of the rules.
    println!("cargo::rerun-if-env-changed=KGROUP_RULES");
    let edited = env::var("KGROUP_RULES").ok().filter(|_| cfg!(feature = "mutants"));
    let file = edited.as_deref().unwrap_or("k-grouping.rules");
    println!("cargo::rustc-env=RULES={}", Path::new("..").join(file).display());
    kgroup_fingerprint::emit(&["src", file]);
}
