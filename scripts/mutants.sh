#!/usr/bin/env bash
# Mutates the rules and reports what the harness catches; see docs/mutants.md.
# Usage: scripts/mutants.sh [--list] [PART_OF_A_MUTANT'S_NAME...]
set -euo pipefail

cd "$(dirname "$(realpath "$0")")/.."
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
exec cargo run --quiet --locked --manifest-path scripts/mutants/Cargo.toml -- "$@"
