#!/usr/bin/env bash
# Builds the last release and the last commit, and times the same work on both.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/measure.sh
source "$root/scripts/measure.sh"

RELEASE=3133bbb
ROWS=(explore sampled power hub k-state file path build rebuild guide tests)

usage() {
    cat <<TEXT
Usage: scripts/bench-release.sh [--small] [--work DIR] GRAPHS_DIR [ROW...]

Times commit $RELEASE beside HEAD, and prints a Markdown table. All rows together take about
45 minutes on two cores.
  GRAPHS_DIR   holds power.gml and as20000102.txt
  ROW          any of: ${ROWS[*]} (default: all)
  --work DIR   keep both builds in DIR. They are used again unless the row \`build\` is asked for
  --small      sizes that take seconds, to try the script; the ratios then mean little

Needs git, cargo, jq and GNU time.
Exit codes: 0 measured; 2 bad usage, or a tool is missing or fails.
TEXT
}

asked() {
    [[ " ${rows[*]} " == *" $1 "* ]]
}

# row KEY TITLE [MOVES_OLD MOVES_NEW]: with moves, the ratios are those of moves per second.
row() {
    paste old.cost new.cost | awk -v title="$2$busy" -v old="${3:-1}" -v new="${4:-1}" '
        function ratio(a, b) { return b > 0 ? sprintf("%.2f", a / b) : "-" }
        {
            printf "| %s | %.1f s, %.1f CPU s, %.0f MiB | %.1f s, %.1f CPU s, %.0f MiB | %s | %s | %s |\n",
                title, $1, $2, $3, $4, $5, $6,
                ratio($1 * new, $4 * old), ratio($2 * new, $5 * old), ratio($3, $6)
        }' | tee "$1.row" >&2
}

look_around() {
    busy=
    if is_busy; then
        busy=" (the machine was not idle)"
    fi
}

# both ARGUMENTS...: runs each side's explore.
both() {
    look_around
    for side in old new; do
        rm -rf out
        measure "$side" "./$side.explore" "$@" --out out --json
    done
}

compile() {
    measure "$1" env -C "$1" -u CARGO_TARGET_DIR cargo build --locked --bin explore
}

# build SIDE COMMIT: from a fresh clone, with the crates already downloaded.
build() {
    rm -rf "$1" "$1.commit"
    git clone --quiet --no-checkout "$root" "$1"
    git -C "$1" checkout --quiet --detach "$2"
    (cd "$1" && cargo fetch --locked --quiet)
    compile "$1"
    cp "$1/target/debug/explore" "$1.explore"
    echo "$2" >"$1.commit"
}

# rebuild SIDE FILE TEXT: takes TEXT out of the rule M12, which changes what the rule reads.
rebuild() {
    local source
    git -C "$1" checkout --quiet -- .
    compile "$1"
    source=$(<"$1/$2")
    [[ $source == *"$3"* ]] || fail 2 "$2 no longer has '$3'"
    printf '%s\n' "${source/"$3"/}" >"$1/$2"
    compile "$1"
}

moves() {
    jq '[.rows[].tally.totals.moves // 0] | add' "$1.out"
}

bench_explore() {
    both --n "$n"
    row explore "\`explore --n $n\`"
}

bench_sampled() {
    both --n "$n" --from "$n" --k 3 --part sampled --threads 1
    local old new
    old=$(moves old) new=$(moves new)
    row sampled "\`sampled\`, n = $n, k = 3, one thread; per move, of $old and $new" "$old" "$new"
}

bench_power() {
    both run "${power[@]}" --k 4 --start random
    row power "\`run ${power[*]##*/} --k 4 --start random\`"
}

bench_hub() {
    both run "${hub[@]}" --k 2
    row hub "\`run ${hub[*]##*/} --k 2\`"
}

bench_k-state() {
    both --algorithm dijkstra-k-state --family ring --n "$ring" --modulus "$ring" \
        --daemon central --fairness none --skip-rounds
    row k-state "K-state, n = $ring, central, \`--skip-rounds\`"
}

bench_file() {
    local search=(--family ring --n "$((ring - 1))" --daemon central --skip-rounds --threads 1 --out out --json)
    look_around
    measure old ./old.explore --algorithm dijkstra-k-state "${search[@]}"
    measure new ./new.explore --algorithm new/algorithms/dijkstra-k-state.rules "${search[@]}"
    row file-1 "K-state, n = $((ring - 1)), central, \`--skip-rounds\`: compiled, and from a file"
    measure old ./old.explore --algorithm hsu-huang --n 4 --daemon central --out out --json
    measure new ./new.explore --algorithm new/algorithms/hsu-huang.rules --n 4 --daemon central --out out --json
    row file-2 "Hsu and Huang's matching, \`--n 4\`: compiled, and from a file"
    cat file-[12].row >file.row
}

bench_path() {
    for threads in 1 2; do
        both --family path --n "$path" --k 1 --part clean-schedules --threads "$threads"
        row "path-$threads" "k-grouping, $path-path, every schedule, \`--threads $threads\`"
    done
    cat path-[12].row >path.row
}

bench_rebuild() {
    look_around
    rebuild old rules/src/paper/merge.rs ' & !v.is(MERGING, u)'
    rebuild new rules/k-grouping.rules ' ∧ ¬v.merging[u]'
    row rebuild "Rebuild after editing one rule"
}

# first_block SIDE LANGUAGE: of the guide.
first_block() {
    awk -v fence="\`\`\`$2" '$0 == fence { inside = 1; next } inside && /^```$/ { exit } inside' "$1/docs/own-algorithm.md"
}

bench_guide() {
    look_around
    for side in old new; do
        rm -rf guide && mkdir -p guide/src
        first_block "$side" toml | sed "s|\.\./kgroup/|../$side/|" >guide/Cargo.toml
        first_block "$side" rust,no_run >guide/src/main.rs
        cp "$side/Cargo.lock" guide
        measure "$side" env -C guide -u CARGO_TARGET_DIR cargo build
    done
    row guide "First build of the guide's Rust program"
}

bench_tests() {
    look_around
    for side in old new; do
        git -C "$side" checkout --quiet -- .
        rm -rf "$side/target"
        measure "$side" env -C "$side" -u CARGO_TARGET_DIR cargo test --locked
    done
    row tests "\`cargo test\` from a fresh clone"
}

small='' work='' graphs='' rows=()
while (($#)); do
    case $1 in
    --small) small=yes ;;
    --work)
        work=${2:-} && shift
        [[ -n $work ]] || fail 2 "--work needs a folder"
        ;;
    -h | --help) usage && exit ;;
    -*) fail 2 "unknown option '$1'; see --help" ;;
    *)
        if [[ -z $graphs ]]; then
            [[ -d $1 ]] || fail 2 "'$1' is not a folder; see --help"
            graphs=$(realpath "$1")
        else
            [[ " ${ROWS[*]} " == *" $1 "* ]] || fail 2 "unknown row '$1'; see --help"
            rows+=("$1")
        fi
        ;;
    esac
    shift
done
[[ -n $graphs ]] || fail 2 "give the folder of the graph files; see --help"
((${#rows[@]} > 0)) || rows=("${ROWS[@]}")
need git cargo jq time

if [[ -n $small ]]; then
    n=2 ring=5 path=2 power=(--family grid --n 100) hub=(--family star --n 100)
else
    n=6 ring=9 path=4 power=("$graphs/power.gml") hub=("$graphs/as20000102.txt")
    ! asked power || [[ -f ${power[0]} ]] || fail 2 "${power[0]} is missing"
    ! asked hub || [[ -f ${hub[0]} ]] || fail 2 "${hub[0]} is missing"
fi

head=$(git -C "$root" rev-parse --short HEAD)
if [[ -z $work ]]; then
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
fi
# Files here are deleted and overwritten, so they get a folder of their own.
mkdir -p "$work/bench-release"
cd "$work/bench-release"

look_around
if asked build || ! grep -qsx "$RELEASE" old.commit; then build old "$RELEASE"; fi
if asked build || ! grep -qsx "$head" new.commit; then build new "$head"; fi
if asked build; then row build "First build from a fresh clone"; fi
for key in "${ROWS[@]}"; do
    if asked "$key" && [[ $key != build ]]; then "bench_$key"; fi
done

echo "| Work | $RELEASE | $head | Wall ratio | CPU ratio | Memory ratio |"
echo "|---|---|---|---|---|---|"
for key in "${ROWS[@]}"; do
    if asked "$key"; then cat "$key.row"; fi
done
