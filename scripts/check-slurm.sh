#!/bin/bash
# Tries slurm-submit.sh on a throwaway one-node Slurm, and compares the merged report with an
# unsharded one. Needs root and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.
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
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES
CONF
slurmctld
slurmd

search=(--n 5 --part sampled)
EXPLORE=$1 "$(dirname "$0")/slurm-submit.sh" 3 "$work/a search" "${search[@]}"
for _ in $(seq 240); do
    [[ -z $(squeue --noheader) ]] && break
    sleep 1
done
"$1" "${search[@]}" --json --out "$work/found" >"$work/whole.json"
if ! cmp "$work/whole.json" "$work/a search/merged.json"; then
    tail "$work"/*.log "$work/a search"/*.log >&2
    exit 1
fi
echo "three shards under Slurm merged into the unsharded report"
