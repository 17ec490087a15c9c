#!/usr/bin/env bash
# Times `explore run` on two grids, and fails unless its cost grows in proportion to the work.
set -euo pipefail
# shellcheck source=scripts/measure.sh
source "$(dirname "$0")/measure.sh"

if [[ $# -lt 1 || $# -gt 2 || ! -x $1 || ! ${2:-1} =~ ^[1-9][0-9]*$ ]]; then
    fail 2 "usage: $0 EXPLORE_BINARY [N]; the grids have N (5000) and 10 N nodes"
fi
need jq time
explore=$(realpath "$1") small=${2:-5000}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

for n in "$small" $((10 * small)); do
    measure grid "$explore" run --family grid --n "$n" --k 4 --out . --json
    echo "$n $(<grid.cost) $(jq -r '"\(.rounds) \(.moves) \(.table_entries)"' grid.out)" >>figures
done
awk '{
    per_move[NR] = $3 * 1e6 / $6
    per_entry[NR] = $4 * 2 ^ 20 / $7
    printf "%7d nodes %6.1f CPU s %5d MiB %6d rounds %9d moves %6.1f µs/move %9d entries %4.0f B/entry\n",
        $1, $3, $4, $5, $6, per_move[NR], $7, per_entry[NR]
}
END { exit per_move[2] > 2 * per_move[1] || per_entry[2] > 2 * per_entry[1] }' figures ||
    fail 1 "a move or an entry costs more than twice as much on the larger grid"
