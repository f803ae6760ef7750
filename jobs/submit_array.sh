#!/bin/bash
# Submits a scan once for each seed, as a job array, and a job that merges the results when all have finished.
# Prints the jobs' numbers, the merging job's last. Account, partition and modules are in site.sh.
usage='usage: submit_array.sh [--SBATCH-OPTION=VALUE ...] FIRST-LAST scan.toml [FLAGS OF BFKLMPI]'

# shellcheck source=jobs/slurm.sh
source "$(dirname "$(readlink -f "$0")")/slurm.sh" || exit
set -eo pipefail

# A whole number that the shell's arithmetic holds.
is_seed() { [[ $1 =~ ^(0|[1-9][0-9]*)$ && $(($1)) == "$1" ]]; }

# The most elements that the site allows in one array. Their indices must be lower than `index_limit`.
read_array_limits() {
  local configuration
  configuration=$(unfiltered scontrol show config) || true
  index_limit=1001 # SLURM's default
  if [[ $configuration =~ MaxArraySize\ *=\ *([0-9]+) ]]; then index_limit=${BASH_REMATCH[1]}; fi
  most_elements=$index_limit
  if [[ $configuration =~ max_array_tasks=([0-9]+) ]] && ((BASH_REMATCH[1] < index_limit)); then
    most_elements=${BASH_REMATCH[1]}
  fi
}

array_options=()
shared_options=() # those that say where a job may run, and not how large it is
while [[ ${1:-} == --* ]]; do
  case ${1%%=*} in
    --chdir) cd -- "$(expand_home "${1#*=}")" || exit 2 ;;
    --account | --partition | --qos | --reservation | --constraint | --clusters | --export) shared_options+=("$1") ;&
    *) array_options+=("$1") ;;
  esac
  shift
done
seeds=${1:-} input=${2:-}
first=${seeds%%-*} last=${seeds#*-}
if ! { [[ $input && $seeds == *-* ]] && is_seed "$first" && is_seed "$last" && ((first <= last)); }; then
  refuse "$usage"
fi
((last - first < 10000)) || refuse "That is over 10,000 seeds. Use fewer, with more chains each."
shift 2

merged=$(part_file "$input" "$seeds")
reduce_flags=(--output "./$merged" --json "./${merged%.h5}.json")
for flag in "$@"; do
  case ${flag%%=*} in
    --overwrite) reduce_flags+=(--overwrite) ;;
    --output | -o* | --json) refuse "The array names its own files: leave out ${flag%%=*}." ;;
  esac
done
if [[ -e $merged && ${reduce_flags[-1]} != --overwrite ]]; then
  refuse "$merged exists. Remove it to merge again; the runs that went into it are reused."
fi

parts=()
for ((index = 0; index <= last - first; ++index)); do parts+=("./$(part_file "$input" $((first + index)))"); done

# Bad input should show now, and not after a day in the queue.
"$program" check "$input" "$@" --output "${parts[0]}" >/dev/null

read_array_limits
((most_elements > 0)) || refuse "This site allows no job arrays. Use nodes.sbatch, with more chains."
submitted=()
for ((index = 0; index < ${#parts[@]}; index += most_elements)); do
  low=$((first + index))
  high=$((last - low < most_elements ? last : low + most_elements - 1))
  offset=$((high < index_limit ? 0 : low)) # where it can be, an element's index is its seed
  submit --array="$((low - offset))-$((high - offset))" "${array_options[@]}" \
    "$jobs/array.sbatch" --seed-offset="$offset" "$input" "$@"
done
submit --dependency="afterok$(printf ':%s' "${submitted[@]}")" --kill-on-invalid-dep=yes \
  "${shared_options[@]}" "$jobs/reduce.sbatch" "${reduce_flags[@]}" "${parts[@]}"
printf '%s\n' "${submitted[@]}"
echo "The merged results will be in $merged." >&2
