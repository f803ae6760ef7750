#!/bin/bash
# Installs what is missing, builds build/bfklmpi, and runs it on all cores.
#
#   jobs/run.sh                       the main job, jobs/scan.toml
#   jobs/run.sh --set scan.seed=2     the same, with flags
#   jobs/run.sh mine.toml             any other arguments of bfklmpi
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

names_a_collider() {
  local word
  for word in "$@"; do
    [[ ${word,,} != *collider.*=* ]] || return 0
    word=$(expand_home "$word")
    [[ -f $word ]] || continue
    grep -aqiE '^[^#]*collider *[].=]' < <(head -c 4M -- "$word") && return 0
  done
  return 1
}

if [[ -e $root/CMakeLists.txt ]]; then
  install_missing program
  configure "$root/build"
  if names_a_collider "$@"; then get_lhapdf; fi
  build "$root/build" bfklmpi
  build "$root/build" bfkl_python || echo "The Python binding did not build. The program does not need it." >&2
  program=$root/build/bfklmpi
else
  program=$root/../../bin/bfklmpi # an installed copy, in PREFIX/share/NAME/jobs
fi

first_word='' # the command or the input, as opposed to a flag or its value
threads=1
arguments=("$@")
for ((i = 0; i < $#; ++i)); do
  case ${arguments[i]} in
    --help | -h | --version) exec "$program" "$@" ;;
    --threads=*) threads=${arguments[i]#*=} ;;
    --threads) threads=${arguments[++i]:-} ;;
    --output | -o | --json | --set | --point | --max-time) ((++i)) ;;
    -*) ;;
    *) first_word=${first_word:-${arguments[i]}} ;;
  esac
done

case $first_word in
  check | status | reduce | solve | export) exec "$program" "$@" ;;
  '') set -- "$root/jobs/scan.toml" "$@" ;;
esac

[[ $threads =~ ^[1-9][0-9]{0,5}$ ]] || threads=1 # the program says what is wrong with it
launcher=(mpirun -n $(((cores + threads - 1) / threads)))
if [[ $(mpirun --version 2>&1) == *"Open MPI"* ]]; then
  # Open MPI counts a core's hardware threads as one slot, and would bind a rank's threads to one core.
  launcher+=(--oversubscribe --bind-to none --allow-run-as-root)
fi
exec "${launcher[@]}" "$program" "$@"
