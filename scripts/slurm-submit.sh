#!/bin/bash
# Submits a search as a Slurm job array, with a job that merges the shards afterwards.
# Submitting the same command again redoes only what is unfinished. See docs/clusters.md.
set -euo pipefail

usage() {
    echo "usage: [EXPLORE=PATH] $0 SHARDS FOLDER [OPTION OF explore]..." >&2
    exit 2
}

# Slurm starts both kinds of job in FOLDER.
run_shard() {
    local explore=$1 origin=$2 shards=$3 folder=$PWD index=$SLURM_ARRAY_TASK_ID status=0
    shift 3
    [[ -e shard-$index.done ]] && return
    (cd "$origin" && exec "$explore" "$@" --shard "$index/$shards" --resume --json \
        --threads "${SLURM_CPUS_PER_TASK:-1}" --out "$folder/found") >"shard-$index.part" || status=$?
    # 0, 1 and 3 come with a report; only 3 leaves work to do.
    case $status in
        0 | 1) mv "shard-$index.part" "shard-$index.json" && touch "shard-$index.done" ;;
        3) mv "shard-$index.part" "shard-$index.json" ;;
    esac
    return "$status"
}

run_merge() {
    "$1" merge shard-*.json >ledger.txt || true
    exec "$1" merge shard-*.json --json >merged.json
}

submit() {
    [[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ ]] || usage
    local shards=$1 folder=$2 explore command array
    shift 2
    explore=$(command -v "${EXPLORE:-explore}") || {
        echo "cannot find explore: install it, or set EXPLORE to its path" >&2
        exit 2
    }
    explore=$(realpath "$explore")
    mkdir -p -- "$folder"
    folder=$(realpath -- "$folder")
    command=$(printf '%q ' "$shards" "$@")
    if [[ -e $folder/command && $(<"$folder/command") != "$command" ]]; then
        echo "$folder holds the shards of another search; choose a new folder" >&2
        exit 2
    fi
    echo "$command" >"$folder/command"

    array=$(sbatch --parsable --job-name=kgroup --array="1-$shards" --requeue --chdir="$folder" \
        --output=shard-%a.log --open-mode=append "$0" --as-shard "$explore" "$PWD" "$shards" "$@")
    # afterany, so that a lost shard shows as an incomplete ledger and not as a job that never runs.
    sbatch --parsable --job-name=kgroup-merge --dependency="afterany:${array%%;*}" \
        --chdir="$folder" --output=merge.log "$0" --as-merge "$explore"
    echo "submitted $shards shards; the ledger will be $folder/ledger.txt" >&2
}

case ${1:-} in
    --as-shard) run_shard "${@:2}" ;;
    --as-merge) run_merge "${@:2}" ;;
    *) submit "$@" ;;
esac
