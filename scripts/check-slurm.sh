#!/bin/bash
# Tries slurm-submit.sh on a throwaway one-node Slurm: what it must refuse, more shards than an
# array holds, and a shard that is stopped. Needs root and Debian's slurmctld, slurmd, slurm-client,
# munge and iproute2.
set -euo pipefail
[[ $# -eq 1 ]] || { echo "usage: $0 EXPLORE" >&2; exit 2; }

# Namespaces of its own keep the cluster on loopback, and end its daemons with this script.
if [[ $$ -ne 1 ]]; then
    exec unshare --net --uts --pid --fork --kill-child --mount-proc bash "$0" "$(realpath "$1")"
fi
hostname localhost
ip link set lo up
# Slurm's name lookups fail on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
mungekey --create --keyfile="$work/munge.key"
munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --log-file="$work/munge.log" --seed-file="$work/munge.seed"

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=kgroup
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=3
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES
CONF
slurmctld
slurmd

export EXPLORE=$1
submit=$(dirname "$0")/slurm-submit.sh
folder="$work/a search"

fail() {
    tail "$work"/*.log "$folder"/*.log >&2 || true
    echo "FAILED: $1" >&2
    exit 1
}

# await WHAT COMMAND... waits until the command succeeds.
await() {
    for _ in $(seq 480); do
        "${@:2}" && return
        sleep 0.5
    done
    fail "waited in vain for $1"
}

is_idle() { [[ -z $(squeue --noheader) ]]; }

refuses() {
    if "$submit" 3 "$folder" "$@" >/dev/null 2>&1; then fail "accepted: $*"; fi
    await "an empty queue after: $*" is_idle
    [[ ! -e $folder/command ]] || fail "recorded the refused command: $*"
}

search=(--n 4 --part sampled)
refuses --no-such-option
refuses --n 4 --from 9
refuses --n 4 --threads 2
refuses --n 4 --time-limit soon
SBATCH_PARTITION=missing refuses --n 3
echo "refused submissions left nothing behind"

CPUS=2 "$submit" 3 "$folder" "${search[@]}" >/dev/null
[[ $(squeue --noheader --name=kgroup --format=%c | sort -u) == 2 ]] || fail "CPUS=2 was not requested"
await "the merge" is_idle
"$EXPLORE" "${search[@]}" --json --out "$work/found" >"$work/whole.json"
cmp "$work/whole.json" "$folder/merged.json" || fail "the merged report differs"
[[ -s $folder/ledger.txt ]] || fail "there is no ledger"
echo "three shards in two arrays merged into the unsharded report"

# scancel ends a job as a time limit does: SIGTERM to all its processes, and SIGKILL later.
folder=$work/stopped
"$submit" 1 "$folder" --n 7 --part sampled >/dev/null
has_units() { [[ $(cat "$folder"/found/.checkpoints/*.jsonl 2>/dev/null | wc -l) -gt 1 ]]; }
stop_shard() {
    scancel --name=kgroup
    await "the merge" is_idle
}
await "a finished unit" has_units
stop_shard
grep -q '"incomplete"' "$folder/merged.json" || fail "the report of the stopped shard was lost"
[[ ! -e $folder/shard-1.done ]] || fail "the stopped shard counts as finished"
"$submit" 1 "$folder" --n 7 --part sampled >/dev/null
await "the shard to resume" grep -q resuming "$folder/shard-1.log"
stop_shard
echo "a shard stopped by SIGTERM kept its report, and resumed"
