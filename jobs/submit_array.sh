#!/bin/bash
# Submits a scan once for each seed, as a job array, and a job that merges the results when all have finished.
# Prints the two jobs' numbers. Account, partition and modules are in site.sh.
usage='usage: submit_array.sh [--SBATCH-OPTION=VALUE ...] FIRST-LAST scan.toml [FLAGS OF BFKLMPI]'

# shellcheck source=jobs/slurm.sh
source "$(dirname "$(readlink -f "$0")")/slurm.sh" || exit
set -eo pipefail

array_options=()
shared_options=() # those that say where a job may run, and not how large it is
while [[ ${1:-} == --* ]]; do
  array_options+=("$1")
  case ${1%%=*} in --account | --partition | --qos | --reservation | --constraint) shared_options+=("$1") ;; esac
  shift
done
if ! [[ $# -ge 2 && $1 =~ ^(0|[1-9][0-9]*)-([1-9][0-9]*)$ ]] || ((BASH_REMATCH[1] > BASH_REMATCH[2])); then
  echo "$usage" >&2
  exit 2
fi
seeds=$1 input=$2
shift 2

merged=$(part_file "$input" "$seeds")
reduce_flags=(--output "$merged" --json "${merged%.h5}.json")
for flag in "$@"; do
  case ${flag%%=*} in
    --overwrite) reduce_flags+=(--overwrite) ;;
    --output | -o | --json)
      echo "The array names its own files: leave out ${flag%%=*}." >&2
      exit 2
      ;;
  esac
done
if [[ -e $merged && ${reduce_flags[-1]} != --overwrite ]]; then
  echo "$merged exists. Remove it to merge again; the runs that went into it are reused." >&2
  exit 2
fi

parts=()
for seed in $(seq "${seeds%-*}" "${seeds#*-}"); do parts+=("./$(part_file "$input" "$seed")"); done

# Bad input should show now, and not after a day in the queue.
"$program" check "$input" "$@" --output "${parts[0]}" >/dev/null

array=$(sbatch --parsable --array="$seeds" "${array_options[@]}" "$jobs/array.sbatch" "$input" "$@")
echo "${array%%;*}"
reduce=$(sbatch --parsable --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes \
  "${shared_options[@]}" "$jobs/reduce.sbatch" "${reduce_flags[@]}" "${parts[@]}")
echo "${reduce%%;*}"
echo "The merged results will be in $merged." >&2
