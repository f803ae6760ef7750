# shellcheck shell=bash
# What the SLURM scripts share. Settings belong in site.sh.

jobs=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
# shellcheck source=jobs/site.sh
source "${BFKL_SITE:-$jobs/site.sh}" || exit

find_program() {
  local candidate
  for candidate in "$jobs/../build/bfklmpi" "$jobs/../../../bin/bfklmpi"; do
    if [[ -x $candidate ]]; then
      echo "$candidate"
      return
    fi
  done
  command -v bfklmpi
}

if ! program=${BFKLMPI:-$(find_program)}; then
  echo "Cannot find bfklmpi: build it, or set BFKLMPI in $jobs/site.sh." >&2
  exit 1
fi

# Runs a command and passes SIGUSR1 on to it. Bash acts on a signal only while it waits for a background job.
run_forwarding_usr1() {
  local child status interrupted=yes
  "$@" &
  child=$!
  trap 'interrupted=yes; kill -USR1 "$child" 2>/dev/null' USR1
  while [[ $interrupted ]]; do
    interrupted=''
    wait "$child"
    status=$?
  done
  trap '' USR1
  return "$status"
}

# Runs bfklmpi on the job's tasks, and puts the job back in the queue if it stopped with work left.
run_or_requeue() {
  run_forwarding_usr1 "${bfkl_launcher[@]}" "$program" "$@"
  local status=$? job=$SLURM_JOB_ID
  ((status == 75)) || exit "$status"
  # One element's own number is also that of the whole array.
  if [[ ${SLURM_ARRAY_JOB_ID:-} ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi
  echo "Stopped with work left: requeueing job $job."
  scontrol requeue "$job" || echo "Could not requeue. Submit again, without --overwrite, to carry on." >&2
  exit "$status"
}

# The result file of one element of an array: part_file INPUT SEED
part_file() {
  local name=${1##*/}
  printf '%s.seed-%s.h5' "${name%.*}" "$2"
}
