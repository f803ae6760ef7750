#!/bin/bash
# The SLURM twin of lhc.sh. Submits the run, which requeues itself, and a job that then takes its events through
# Rivet on all its tasks and draws the figures. Prints the jobs' numbers. Rivet and Pythia are fetched here, since
# compute nodes often have no network. Account, partition and modules are in site.sh.

# shellcheck source=jobs/slurm.sh
source "$(dirname "$(readlink -f "$0")")/slurm.sh" || exit
# shellcheck source=jobs/lhc_steps.sh
source "$jobs/lhc_steps.sh" || exit
set -eo pipefail

usage="$0 [--SBATCH-OPTION=VALUE ...] ${lhc_usage/INPUT.../INPUT}"
options=(--ntasks=16)
while [[ ${1:-} == --* && $1 != --help ]]; do
  if [[ $1 == --chdir=* ]]; then cd -- "$(expand_home "${1#*=}")" || exit 2; else options+=("$1"); fi
  shift
done
read_flags "$@"
((${#inputs[@]} == 1)) || refuse "usage: $usage"
[[ ! $parts ]] || refuse "The job has one part a task: give --ntasks=N before the input, in place of --parts."
get_tools
choose "${inputs[0]}"

submitted=() after=()
if [[ $input ]]; then
  find_margin
  mkdir -p -- "$folder"
  run=("$input" --output "$results" "${run_flags[@]}" "${margin[@]}")
  "$program" check "${run[@]}" >/dev/null # it warns of a file in the way
  submit "${options[@]}" "$jobs/nodes.sbatch" "${run[@]}"
  after=(--dependency="afterok:${submitted[0]}" --kill-on-invalid-dep=yes)
fi
submit "${options[@]}" "${after[@]}" "$jobs/lhc.sbatch" "$@"
printf '%s\n' "${submitted[@]}"
echo "The figures will be in $folder." >&2
