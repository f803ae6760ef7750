#!/bin/bash
# Runs an input once for each value of a key, then reports the results against that key. It keeps a file for
# each value; for one file, give the key a list in the input instead.
#
#   jobs/study.sh jobs/mu.toml model.mu 0.25 0.5 1     writes mu-0.25.h5, mu-0.5.h5, mu-1.h5 and mu.html
set -euo pipefail
if (($# < 3)); then
  echo "usage: $0 INPUT.toml TABLE.KEY VALUE..." >&2
  exit 2
fi
jobs=$(dirname "$(readlink -f "$0")")
# shellcheck source=jobs/files.sh
source "$jobs/files.sh"
name=$(basename -- "$1" .toml)

files=()
for value in "${@:3}"; do
  files+=("./$name-${value//\//_}.h5") # a value may be the path of a table
  "$jobs/run.sh" "$1" --set "$2=$value" --output "${files[-1]}"
done

"$(find_tools)" report "${files[@]}" --against "$2" -o "./$name.html"
