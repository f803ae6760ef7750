# shellcheck shell=bash
# What the SLURM scripts share. Settings belong in site.sh.

jobs=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
# shellcheck source=jobs/files.sh
source "$jobs/files.sh" || exit
# shellcheck source=jobs/launch.sh
source "$jobs/launch.sh" || exit
# shellcheck source=jobs/requeue.sh
source "$jobs/requeue.sh" || exit

# After sbatch --export=NONE, the ranks on other nodes would otherwise lack what site.sh sets.
[[ ! ${SLURM_JOB_ID:-} ]] || export SLURM_EXPORT_ENV=ALL
# shellcheck source=jobs/site.sh
source "$(expand_home "${BFKL_SITE:-$jobs/site.sh}")" || exit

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

program=$(expand_home "${BFKLMPI:-$(find_program)}")
if ! program=$(command -v "$program"); then
  echo "Cannot find ${BFKLMPI:-bfklmpi}: build it, or set BFKLMPI in ${BFKL_SITE:-$jobs/site.sh}." >&2
  exit 1
fi

# unfiltered COMMAND...: runs a command of SLURM without the user's defaults, which hide jobs or change the output.
unfiltered() (
  unset "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SCONTROL_@}" SLURM_JSON SLURM_YAML
  "$@"
)

# submit ARGUMENT...: adds the job's number to `submitted`. If SLURM refuses it, none of the jobs is left.
submit() {
  local answer
  if ! answer=$(env -u SBATCH_ARRAY_INX sbatch --parsable "$@"); then
    ((${#submitted[@]} == 0)) || unfiltered scancel "${submitted[@]}"
    echo "SLURM refused a job, so none is queued." >&2
    exit 1
  fi
  submitted+=("${answer%%;*}")
}

# The result file of one element of an array: part_file INPUT SEED
part_file() {
  printf '%s.seed-%s.h5' "$(input_stem "$1")" "$2"
}
