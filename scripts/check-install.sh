#!/bin/bash
# Installs explore outside the checkout, from the packaged crates and from a git URL, and runs it.
# The git install takes the last commit, not the working tree.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Both installs reuse the dependencies that `cargo test` has compiled; the dev profile is optimised.
target=${CARGO_TARGET_DIR:-$checkout/target}
mkdir -p "$work/target"
[[ -d $target/debug ]] && cp -a "$target/debug" "$work/target/"
export CARGO_TARGET_DIR=$work/target

try() {
    (
        mkdir "$1/elsewhere" && cd "$1/elsewhere"
        "$1/bin/explore" --n 4 | tail -n 1
        "$1/bin/explore" errata >errata.txt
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
