#!/usr/bin/env bash
# Tries the platforms that the tests do not run on, from x86-64 Linux.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/measure.sh
source scripts/measure.sh

usage() {
    cat <<TEXT
Usage: scripts/check-platforms.sh types
       scripts/check-platforms.sh arm EXPLORE

  types   type-checks the workspace and its tests for an Arm Mac and for Windows; nothing is linked or run
  arm     builds explore for Arm Linux, runs searches on an emulator, and compares their JSON with EXPLORE's

Needs micromamba, which installs conda-forge's Rust under ${tools}.
\`arm\` also needs jq, and Debian's qemu-user and gcc-aarch64-linux-gnu.
Exit codes: 0 passed; 1 a result differs; 2 bad usage, or a tool is missing; 101 the code does not compile.
TEXT
}

tools=${XDG_CACHE_HOME:-$HOME/.cache}/kgroup
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/platforms CARGO_INCREMENTAL=0

# use_rust VERSION TARGET...
use_rust() {
    local home=$tools/rust-$1 version=$1
    shift
    need micromamba
    [[ -d $home/lib/rustlib/$1 ]] ||
        micromamba create --quiet --yes --prefix "$home" --channel conda-forge "rust=$version" "${@/#/rust-std-}"
    PATH=$home/bin:$PATH
}

check_types() {
    local targets=(aarch64-apple-darwin x86_64-pc-windows-msvc) target
    use_rust 1.96 "${targets[@]}"
    for target in "${targets[@]}"; do
        # No C compiler for these is at hand, and a type check needs none: this skips the build script that calls one.
        cargo check --locked --quiet --workspace --all-targets --target "$target" \
            --config "target.$target.mimalloc.rustc-link-lib=[]"
        echo "type-checked for $target"
    done
}

check_arm() {
    local native=$1 target=aarch64-unknown-linux-gnu
    need jq qemu-aarch64 aarch64-linux-gnu-gcc
    # conda-forge has this target only for 1.94, in which two features of 1.95 have yet to be switched on.
    use_rust 1.94 "$target"
    local features='["-Zcrate-attr=feature(cfg_select,if_let_guard)"]'
    RUSTC_BOOTSTRAP=1 cargo build --locked --quiet --ignore-rust-version --target "$target" --bin explore \
        -Ztarget-applies-to-host -Zhost-config --config "host.rustflags=$features" \
        --config "target.$target.rustflags=$features" --config "target.$target.linker='aarch64-linux-gnu-gcc'"
    local emulated=(qemu-aarch64 -L /usr/aarch64-linux-gnu "$CARGO_TARGET_DIR/$target/debug/explore")
    while read -ra search; do
        diff <(report "$native" "${search[@]}") <(report "${emulated[@]}" "${search[@]}") ||
            fail 1 "the reports of 'explore ${search[*]}' differ"
        echo "the same on Arm: explore ${search[*]}"
    done <<'SEARCHES'
--n 3
--n 4 --as-printed all --part sampled
--algorithm matching --n 4
--algorithm herman --n 7
--algorithm dijkstra-k-state --n 9 --from 9 --engine symbolic
run --family grid --n 100 --k 3 --start random
SEARCHES
}

# report COMMAND...: its JSON and its exit code. An output that has no verdict is equal to no other.
report() {
    local json status=0
    json=$("$@" --json --out "$CARGO_TARGET_DIR/counterexamples" 2>/dev/null </dev/null) || status=$?
    jq --exit-status 'select(has("verdict"))' <<<"${json:-{\}}" || echo "no verdict from $1"
    echo "exit code $status"
}

case "$#:${1:-}" in
1:types) check_types ;;
2:arm) check_arm "$(realpath "$2")" ;;
1:-h | 1:--help) usage ;;
*) usage >&2 && exit 2 ;;
esac
