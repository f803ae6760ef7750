#!/bin/bash
# Takes one part of a run's events through Pythia, if asked, and Rivet. lhc_steps.sh starts it. After eight
# arguments come Pythia's settings, and last the part's number, or under srun the word "task".
set -euo pipefail
program=$1 results=$2 analysis=$3 rivet_bin=$4 folder=$5 parts=$6 soft=$7 showered=$8
settings=("${@:9:$#-9}") part=${*: -1}
[[ $part != task ]] || part=$((SLURM_PROCID + 1))
unset "${!SLURM_@}" "${!PMI@}" # each export is a program of its own, and no rank of the step

events() {
  "$program" export "$results" --output - --part "$part/$parts" ${soft:+--soft "$soft"} "$@"
}

if [[ $showered ]]; then
  events --format lhe | "$(dirname "$0")/shower.sh" 'Random:setSeed = on' "Random:seed = $part" "${settings[@]}"
else
  events
fi | PATH=$rivet_bin:$PATH rivet --silent -l Rivet=WARNING --analysis "$analysis" --histo-file "$folder/$part.yoda" /dev/stdin
