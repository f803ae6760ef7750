#!/bin/bash
# A real one-node SLURM for the tests. It needs root, listens on loopback only, and keeps its configuration, key
# and state in FOLDER, apart from any other SLURM on the machine.
#
#   folder=$(mktemp -d)
#   tests/slurm.sh start "$folder"
#   SLURM_CONF=$folder/slurm.conf sinfo
#   tests/slurm.sh stop "$folder"
set -euo pipefail
if [[ $# -ne 2 || ! $1 =~ ^(start|stop)$ ]]; then
  echo "usage: slurm.sh start|stop FOLDER" >&2
  exit 2
fi
folder=$(readlink -f "$2")
export SLURM_CONF=$folder/slurm.conf PATH=$PATH:/usr/sbin

cannot_start() {
  echo "cannot start SLURM here: $1" >&2
  exit 1
}

failed_to_start() {
  tail "$folder"/*.log >&2
  exit 1
}

# wait_until COMMAND...: for up to 30 s.
wait_until() {
  local deadline=$((SECONDS + 30))
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}

node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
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
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
# A requeued job waits for its credential to expire.
AuthInfo=socket=$folder/munge.socket,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=5
# Eight CPUs, whatever the machine has.
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=other Nodes=ALL State=UP
EOF
}

# The daemons listen where the host's name points, so each gets a name of its own if that is not loopback.
start_daemon() {
  local named_localhost=()
  if [[ $(getent ahostsv4 "$(uname -n)") != 127.* ]]; then
    unshare --uts true || cannot_start "the host's name is not on loopback, and cannot be changed"
    # shellcheck disable=SC2016
    named_localhost=(unshare --uts sh -c 'hostname localhost && exec "$@"' sh)
  fi
  "${named_localhost[@]}" "$@" </dev/null >"$folder/$1.log" 2>&1 &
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
  start_daemon munged --foreground --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
    --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" --origin=127.0.0.1
  wait_until test -S "$folder/munge.socket" || failed_to_start
  start_daemon slurmctld -D -f "$SLURM_CONF"
  start_daemon slurmd -D -f "$SLURM_CONF" -N localhost
  wait_until node_is_idle || failed_to_start
  trap - EXIT
}

stop() {
  [[ -e $folder/daemons ]] || return 0
  if scancel --user=root 2>/dev/null; then wait_until queue_is_empty || true; fi
  local pid
  for pid in $(tac "$folder/daemons"); do
    has_ended "$pid" || kill "$pid"
    wait_until has_ended "$pid" || kill -KILL "$pid"
  done
  rm "$folder/daemons"
}

"$1"
