# shellcheck shell=bash
# Starts an MPI launcher, passes a request to stop on to it, and never waits for ever after that.
#
# A launcher may be a shell script around the real one, as Intel MPI's mpirun is, and may die before its children.
# So its processes are found by a mark in their environment, which they keep when they lose their parent.

launch_mark=BFKL_LAUNCH=$HOSTNAME.$$.$RANDOM

# Prints the numbers of the launch's live processes on this node.
launched_processes() {
  grep -lszxF "$launch_mark" /proc/[0-9]*/environ | cut -d / -f 3
}

# process_field PID NAME
process_field() {
  sed -n "s/^$2:\s*//p" "/proc/$1/status" 2>/dev/null
}

# Whether a process catches SIGUSR1, or blocks it to wait for it as srun does. A shell may catch it only to die.
handles_usr1() {
  local program caught blocked
  program=$(readlink "/proc/$1/exe") || return
  [[ ! ${program##*/} =~ ^((ba|da|k|z|c|tc)?sh|busybox)$ ]] || return
  caught=$(process_field "$1" SigCgt) blocked=$(process_field "$1" SigBlk)
  (((0x${caught:-0} | 0x${blocked:-0}) >> ($(kill -l USR1) - 1) & 1))
}

# ask_to_stop LAUNCHER_PID: signals the topmost processes that handle SIGUSR1. They pass it on to the ranks.
ask_to_stop() {
  local pid above topmost=()
  local -A parent=() handlers=()
  for pid in $(launched_processes); do
    parent[$pid]=$(process_field "$pid" PPid)
    if handles_usr1 "$pid"; then handlers[$pid]=yes; fi
  done
  for pid in "${!handlers[@]}"; do
    above=${parent[$pid]}
    while [[ $above && ! ${handlers[$above]:-} ]]; do above=${parent[$above]:-}; done
    [[ $above ]] || topmost+=("$pid")
  done
  kill -USR1 "${topmost[@]:-$1}" 2>/dev/null || true
}

# From now on, `signalled` holds the gravest signal that this shell has had: USR1, or TERM.
note_signals() {
  signalled=${signalled:-}
  trap 'signalled=${signalled:-USR1}' USR1
  trap 'signalled=TERM' TERM
}

# launch COMMAND...: sets `launcher` to its process number.
launch() {
  note_signals
  local -x "${launch_mark?}"
  "$@" &
  launcher=$!
  launcher_status='' stopping_since='' asked_to_stop=''
}

# follow_launch [CONDITION...]: waits until the launch has ended or the condition holds. `launcher_status` stays
# empty while the launcher lives. What is left $BFKL_STOP_SECONDS after a signal or a failure is killed.
# shellcheck disable=SC2120
follow_launch() {
  until [[ $launcher_status == 0 && ! $asked_to_stop ]] || [[ $launcher_status && ! $(launched_processes) ]]; do
    if [[ ! $asked_to_stop && $signalled$launcher_status ]]; then
      asked_to_stop=yes stopping_since=$SECONDS
      ask_to_stop "$launcher"
    elif (($#)) && "$@"; then
      return
    elif [[ $stopping_since ]] && ((SECONDS - stopping_since > ${BFKL_STOP_SECONDS:-90})); then
      echo "The launcher has not stopped within ${BFKL_STOP_SECONDS:-90} s: killing it." >&2
      # shellcheck disable=SC2046
      kill -KILL $([[ $launcher_status ]] || echo "$launcher") $(launched_processes) 2>/dev/null || true
      launcher_status=${launcher_status:-137}
      return
    fi
    # Polling cannot miss a signal that comes just before the wait.
    sleep 0.25 || true
    if [[ ! $launcher_status ]] && ! kill -0 "$launcher" 2>/dev/null; then
      wait "$launcher" && launcher_status=0 || launcher_status=$?
    fi
  done
}
