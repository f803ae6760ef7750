#!/bin/bash
# Runs collider inputs, passes their events through Rivet on all cores, and draws our results over the data.
#
#   jobs/lhc.sh                                    all shipped inputs, into the folder lhc
#   jobs/lhc.sh cms_2760 --shower                  one of them, through Pythia 8
#   jobs/lhc.sh cms_2760 --set model.kernel=ll     with flags of bfklmpi; --overwrite replaces an earlier run
#   jobs/lhc.sh mine.toml --analysis MC_JETS       any input and any analysis; --help has the other flags
set -euo pipefail
jobs=$(dirname "$(readlink -f "$0")")
# shellcheck source=jobs/lhc_steps.sh
source "$jobs/lhc_steps.sh"

for_each_part() {
  seq "$1" | xargs -n 1 -P "$cores" "${@:2}"
}

usage="$0 $lhc_usage"
read_flags "$@"
((${#inputs[@]} > 0)) || [[ ! $chosen_analysis ]] || refuse "Name an input for $chosen_analysis, before the flags."
((${#inputs[@]} > 0)) || inputs=("${shipped_inputs[@]}")
parts=${parts:-$cores}
program=$root/build/bfklmpi
[[ -e $root/CMakeLists.txt ]] || program=$root/../../bin/bfklmpi
get_tools
for each in "${inputs[@]:1}"; do choose "$each"; done # refuses a bad one before the first run

for each in "${inputs[@]}"; do
  choose "$each"
  "$jobs/run.sh" --version ${input:+"$input"} >/dev/null # builds the program, and gets LHAPDF for the input
  if [[ $input ]]; then
    find_margin
    mkdir -p -- "$folder"
    "$jobs/run.sh" "$input" --output "$results" "${run_flags[@]}" "${margin[@]}"
  fi
  analyse_and_draw
done
