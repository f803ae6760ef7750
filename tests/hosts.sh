#!/bin/bash
# Hosts h1, h2, ... for the tests, on one machine. Each has its own name, network and processes, and all share the
# files. A bridge on the host `login` joins them, and no route leads anywhere else. It needs root. The namespaces
# have no names: they belong to processes that FOLDER lists, so any number of sets can run at once.
#
#   tests/hosts.sh start FOLDER COUNT [PID]    with PID, the hosts also end when that process does
#   tests/hosts.sh on FOLDER HOST COMMAND...
#   tests/hosts.sh mpirun FOLDER ARGUMENT...   Open MPI's, on h1, as in: --host h1,h2:2 build/bfklmpi scan.toml
#   tests/hosts.sh link FOLDER HOST up|down
#   tests/hosts.sh pids FOLDER HOST            its processes, by their numbers outside
#   tests/hosts.sh kill FOLDER HOST            ends all its processes at once; the host stays
#   tests/hosts.sh stop FOLDER
set -euo pipefail
if [[ $# -lt 2 || ! $1 =~ ^(start|on|mpirun|link|pids|kill|stop)$ ]]; then
  echo "usage: hosts.sh start|on|mpirun|link|pids|kill|stop FOLDER ..." >&2
  exit 2
fi
self=$(readlink -f "$0")
folder=$(readlink -f "$2")
PATH=$PATH:/usr/sbin
subnet=10.77.0

cannot_start() {
  echo "cannot start hosts here: $1" >&2
  exit 1
}

# Prints the number of a host's first process, which holds its namespaces, if that still lives.
init_of() {
  local pid
  read -r pid <"$folder/$1.init" && grep -qszxF "$folder/hosts" "/proc/$pid/cmdline" && echo "$pid"
}

# boot HOST: its first process reaps the orphans, and all its processes end with that one.
boot() {
  local ready=$folder/$1.ready
  # shellcheck disable=SC2016
  setsid unshare --net --uts --mount --pid --fork bash -c '
    read -r pid _ </proc/self/stat && echo "$pid" >"$3" &&
      mount -t proc proc /proc && mount --bind "$2" /etc/hosts && echo "$1" >/proc/sys/kernel/hostname &&
      ip link set lo up && touch "$4" && while :; do sleep infinity; done' \
    init "$1" "$folder/hosts" "$folder/$1.init" "$ready" </dev/null >"$folder/$1.log" 2>&1 &
  until [[ -e $ready ]]; do
    kill -0 $! 2>/dev/null || cannot_start "$(<"$folder/$1.log")"
    sleep 0.05
  done
}

# network_of HOST: runs the ip commands on standard input there.
network_of() { nsenter --target "$(init_of "$1")" --net ip -batch -; }

do_start() {
  ((EUID == 0)) || cannot_start "it needs root"
  command -v ip >/dev/null || cannot_start "install iproute2"
  [[ ! -e $folder/hosts ]] || cannot_start "some run in $folder already"
  local count=$1 owner=${2:-} number
  trap do_stop EXIT
  printf '127.0.0.1 localhost\n%s.254 login\n' $subnet >"$folder/hosts"
  boot login
  network_of login <<<"link add bridge0 up type bridge" || cannot_start "the kernel makes no bridge"
  network_of login <<<"address add $subnet.254/24 dev bridge0"
  for ((number = 1; number <= count; ++number)); do
    echo "$subnet.$number h$number" >>"$folder/hosts"
    boot "h$number"
    network_of login <<<"link add h$number up master bridge0 type veth peer name eth0 netns $(init_of "h$number")"
    network_of "h$number" <<<"address add $subnet.$number/24 dev eth0"$'\n'"link set eth0 up"
  done
  # shellcheck disable=SC2016
  printf '#!/bin/bash\nexec %q on %q "$1" sh -c "${*:2}"\n' "$self" "$folder" >"$folder/agent"
  chmod +x "$folder/agent"
  if [[ $owner ]]; then
    # shellcheck disable=SC2016
    setsid bash -c 'while [[ -e /proc/$1 && -e $3/hosts ]]; do sleep 1; done; "$2" stop "$3"' \
      guard "$owner" "$self" "$folder" </dev/null &>/dev/null &
  fi
  trap - EXIT
}

do_on() {
  exec nsenter --target "$(init_of "$1")" --net --uts --mount --pid env --chdir="$PWD" "${@:2}"
}

# A process on one host cannot enter another, so mpirun keeps the machine's process numbers and its /proc.
do_mpirun() {
  # shellcheck disable=SC2016
  exec nsenter --target "$(init_of h1)" --net --uts unshare --mount \
    sh -c 'mount --bind "$0" /etc/hosts && exec "$@"' "$folder/hosts" \
    mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader,tcp \
    --mca plm rsh --mca plm_rsh_agent "$folder/agent" --mca plm_rsh_no_tree_spawn 1 "$@"
}

do_link() { network_of login <<<"link set $1 $2"; }

do_pids() {
  local init
  init=$(init_of "$1")
  pgrep --ns "$init" --nslist uts | grep -vxF -e "$init" -e "$(ps -o ppid= -p "$init" | tr -d ' ')" || true
}

# All are frozen first, so that none sees another end.
do_kill() {
  local pids
  mapfile -t pids < <(do_pids "$1")
  kill -STOP "${pids[@]}" 2>/dev/null || true
  kill -KILL "${pids[@]}" 2>/dev/null || true
}

do_stop() {
  local file host init
  for file in "$folder"/*.init; do
    host=$(basename "$file" .init)
    if init=$(init_of "$host" 2>/dev/null); then
      do_kill "$host"
      kill -KILL "$init" 2>/dev/null || true
      while init_of "$host" &>/dev/null; do sleep 0.05; done
    fi
    rm -f "$file" "$folder/$host.ready"
  done
  rm -f "$folder/hosts" "$folder/agent"
}

"do_$1" "${@:3}"
