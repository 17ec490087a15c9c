#!/bin/bash
# Outside the checkout, installs explore from the packaged crates and from a git URL, and builds
# examples/bfs_tree.rs as a user's own crate. The git URL has the last commit, not the working tree.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Every build reuses the dependencies that `cargo test` has compiled, and optimises nothing more.
export CARGO_PROFILE_DEV_OPT_LEVEL=0
target=${CARGO_TARGET_DIR:-$checkout/target}
mkdir -p "$work/target"
[[ -d $target/debug ]] && cp -a "$target/debug" "$work/target/"
export CARGO_TARGET_DIR=$work/target

try() {
    (
        mkdir "$1/elsewhere" && cd "$1/elsewhere"
        "$1/bin/explore" --n 2 | tail -n 1
        "$1/bin/explore" errata stale-entry >errata.txt
        "$1/bin/explore" completions bash | bash -n
    )
}

echo "== from the packaged crates"
(cd "$checkout" && cargo package --workspace --locked --no-verify --allow-dirty --quiet)
mkdir "$work/crates"
patches=()
for crate in "$work"/target/package/*.crate; do
    tar -xzf "$crate" -C "$work/crates"
    folder=$(basename "$crate" .crate)
    name=${folder%-*}
    if [[ $name == kgroup ]]; then
        root=$work/crates/$folder
    else
        # The crates are not published, so each stands in for its own registry entry.
        patches+=(--config "patch.crates-io.$name.path='$work/crates/$folder'")
    fi
done
cd "$work"
cp "$checkout/Cargo.lock" "$root/Cargo.lock"
cargo install --debug --quiet --locked --path "$root" --root "$work/packaged" "${patches[@]}"
try "$work/packaged"

echo "== from a git URL"
git init --quiet --bare --initial-branch=main "$work/kgroup.git"
git -C "$checkout" push --quiet "$work/kgroup.git" HEAD:refs/heads/main
cargo install --debug --quiet --locked --git "file://$work/kgroup.git" --root "$work/cloned" kgroup
try "$work/cloned"

echo "== an algorithm in a crate of its own"
mkdir -p own/src
cd own
cp "$checkout/examples/bfs_tree.rs" src/main.rs
cp "$checkout/Cargo.lock" .
cat >Cargo.toml <<END
[package]
name = "own"
version = "0.1.0"
edition = "2024"

[dependencies]
kgroup-harness = { git = "file://$work/kgroup.git", default-features = false }
serde = { version = "1", features = ["derive"] }

[profile.dev]
debug = false
debug-assertions = false
overflow-checks = false
incremental = false
END
cargo tree --quiet --prefix none >dependencies.txt
if grep -E '^(batsat|kgroup-(rules|model|properties|sat)|cc) ' dependencies.txt; then
    echo "error: a user's crate must need no crate of the paper, no SAT solver and no C compiler" >&2
    exit 1
fi
cargo run --quiet -- --n 3 | tail -n 1
violates() {
    local code=0
    cargo run --quiet -- "$@" >/dev/null || code=$?
    ((code == 1))
}
violates --n 3 --param bug=true
violates replay regressions/*.json --html page.html
grep -q distance page.html
