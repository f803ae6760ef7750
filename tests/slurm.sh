#!/bin/bash
# A real SLURM for the tests. It needs root, and keeps its configuration, key and state in FOLDER, apart from any
# other SLURM on the machine. By itself it has one node, and listens on loopback only:
#
#   folder=$(mktemp -d)
#   tests/slurm.sh start "$folder"
#   SLURM_CONF=$folder/slurm.conf sinfo
#   tests/slurm.sh stop "$folder"
#
# After `tests/hosts.sh start "$folder" 2`, those hosts are its nodes, and its commands work on the host `login`.
set -euo pipefail
if [[ $# -ne 2 || ! $1 =~ ^(start|stop)$ ]]; then
  echo "usage: slurm.sh start|stop FOLDER" >&2
  exit 2
fi
folder=$(readlink -f "$2")
export SLURM_CONF=$folder/slurm.conf PATH=$PATH:/usr/sbin

if [[ -e $folder/hosts ]]; then
  controller=login
  mapfile -t nodes < <(grep -o 'h[0-9]*$' "$folder/hosts")
else
  controller=localhost nodes=(localhost)
fi

# on HOST COMMAND...
on() {
  if [[ $1 == localhost ]]; then "${@:2}"; else "$(dirname "$0")/hosts.sh" on "$folder" "$@"; fi
}

cannot_start() {
  echo "cannot start SLURM here: $1" >&2
  exit 1
}

failed_to_start() {
  tail "$folder"/*.log >&2
  exit 1
}

# wait_until COMMAND...: for up to two minutes.
wait_until() {
  local deadline=$((SECONDS + 120))
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}

nodes_are_idle() { [[ $(on $controller sinfo --noheader --format %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(on $controller squeue --noheader 2>/dev/null) ]]; }
has_ended() { [[ $(ps -o args= -p "$1") != *"$folder"* ]]; }

# Below the ports that the kernel hands out by itself.
free_port() {
  local port
  while port=$((10000 + RANDOM % 20000)) && [[ $(ss -Htan "sport = :$port") ]]; do :; done
  echo "$port"
}

write_configuration() {
  cat >"$SLURM_CONF" <<EOF
ClusterName=bfkltest
SlurmctldHost=${controller/localhost/localhost(127.0.0.1)}
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
$([[ $controller == login ]] || echo CommunicationParameters=NoCtldInAddrAny,NoInAddrAny)
SlurmUser=root
AuthType=auth/munge
# A requeued job waits for its credential to expire.
AuthInfo=socket=$folder/munge.socket,cred_expire=60
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool/%n
TmpFS=$folder/spool/%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MessageTimeout=60
MaxArraySize=8
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
# Eight CPUs, whatever the machine has.
SlurmdParameters=config_overrides
$(printf 'NodeName=%s CPUs=8\n' "${nodes[@]/localhost/localhost NodeAddr=127.0.0.1}")
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=other Nodes=ALL State=UP
# A job in "urgent" preempts the jobs of all others: at once, or with a warning and a grace time.
PartitionName=cancel Nodes=ALL State=UP PreemptMode=CANCEL
PartitionName=grace Nodes=ALL State=UP PreemptMode=CANCEL GraceTime=600
PartitionName=urgent Nodes=ALL State=UP PreemptMode=OFF PriorityTier=2
EOF
}

# start_daemon HOST COMMAND...
# A daemon listens where the host's name points, so on localhost it gets that name if the real one is not loopback.
start_daemon() {
  local host=$1 place=()
  shift
  if [[ $host != localhost ]]; then
    place=("$(dirname "$0")/hosts.sh" on "$folder" "$host")
  elif [[ $(getent ahostsv4 "$(uname -n)") != 127.* ]]; then
    unshare --uts true || cannot_start "the host's name is not on loopback, and cannot be changed"
    # shellcheck disable=SC2016
    place=(unshare --uts sh -c 'hostname localhost && exec "$@"' sh)
  fi
  "${place[@]}" "$@" </dev/null >"$folder/$1-$host.log" 2>&1 &
  echo $! >>"$folder/daemons"
}

start() {
  ((EUID == 0)) || cannot_start "it needs root"
  command -v slurmd >/dev/null || cannot_start "install slurm-wlm and munge"
  [[ ! -e $folder/daemons ]] || cannot_start "one runs in $folder already"
  mkdir -p "$folder/state" "$folder/spool"
  chmod 711 "$folder" # munged insists on a socket that every user can reach
  write_configuration
  (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
  trap stop EXIT
  start_daemon $controller munged --foreground --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
    --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" --origin=127.0.0.1
  wait_until test -S "$folder/munge.socket" || failed_to_start
  start_daemon $controller slurmctld -D -f "$SLURM_CONF"
  local node
  for node in "${nodes[@]}"; do start_daemon "$node" slurmd -D -f "$SLURM_CONF" -N "$node"; done
  wait_until nodes_are_idle || failed_to_start
  trap - EXIT
}

stop() {
  [[ -e $folder/daemons ]] || return 0
  if on $controller scancel --user=root 2>/dev/null; then wait_until queue_is_empty || true; fi
  local pid
  for pid in $(tac "$folder/daemons"); do
    # On a host of hosts.sh, the daemon is the child of the process that was started.
    has_ended "$pid" || { [[ $controller == login ]] && pkill --parent "$pid"; } || kill "$pid"
    wait_until has_ended "$pid" || kill -KILL "$pid"
  done
  rm "$folder/daemons"
}

"$1"
