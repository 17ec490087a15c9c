#!/usr/bin/env bash
# Times `explore run` on large networks, and fails if a target is missed. Times are CPU seconds.
set -euo pipefail
export LC_ALL=C

if [[ $# -lt 2 || ! -x $1 || ! -d $2 ]]; then
    echo "usage: $0 EXPLORE_BINARY GRAPHS_DIR [kdl] [power] [hub] [grids]" >&2
    echo "GRAPHS_DIR holds Kdl.graphml, power.gml and as20000102.txt" >&2
    exit 2
fi
explore=$1
graphs=$2
shift 2
[[ $# -gt 0 ]] || set -- kdl power hub grids

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
missed=0

calc() { awk "BEGIN { print $1 }"; }

key() { sed -n "s/^  \"$1\": \([0-9]*\),*$/\1/p" "$scratch/report"; }

# Runs to a legitimate partition, and sets seconds, bytes, per_move and per_entry.
measure() {
    local name=$1 TIMEFORMAT='%U + %S'
    shift
    if ! { time "$explore" run "$@" --out "$scratch" --json --timings \
        >"$scratch/report" 2>"$scratch/log"; } 2>"$scratch/time"; then
        echo "$name did not end in a legitimate partition" >&2
        tail -n 3 "$scratch/log" >&2
        grep '"result"' "$scratch/report" >&2 || true
        exit 1
    fi
    seconds=$(calc "$(cat "$scratch/time")")
    bytes=$(sed -n 's/.*peak memory \([0-9]*\) bytes/\1/p' "$scratch/log")
    per_move=$(calc "$seconds * 1e6 / $(key moves)")
    per_entry=$(calc "$bytes / $(key table_entries)")
    printf '%-15s %6.1f s %5d MB %6d rounds %9d moves %6.1f µs/move %9d entries %4.0f B/entry\n' \
        "$name" "$seconds" $((bytes / 1000000)) "$(key rounds)" "$(key moves)" "$per_move" \
        "$(key table_entries)" "$per_entry"
}

target() {
    if [[ $(calc "($2)") != 1 ]]; then
        echo "MISSED: $1"
        missed=1
    fi
}

for benchmark in "$@"; do
    case $benchmark in
    kdl)
        measure Kdl.graphml "$graphs/Kdl.graphml" --k 4 --start random
        target "within 3 s" "$seconds <= 3"
        ;;
    power)
        measure power.gml "$graphs/power.gml" --k 4 --start random
        target "within 30 s and 1 GB" "$seconds <= 30 && $bytes <= 1e9"
        ;;
    hub)
        measure as20000102.txt "$graphs/as20000102.txt" --k 2
        ;;
    grids)
        measure "grid 5,000" --family grid --n 5000 --k 4
        small_move=$per_move small_entry=$per_entry
        measure "grid 50,000" --family grid --n 50000 --k 4
        target "time per move within twice the small grid's" "$per_move <= 2 * $small_move"
        target "memory per entry within twice the small grid's" "$per_entry <= 2 * $small_entry"
        ;;
    *)
        echo "unknown benchmark $benchmark; choose from kdl, power, hub and grids" >&2
        exit 2
        ;;
    esac
done
exit $missed
