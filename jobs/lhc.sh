#!/bin/bash
# Runs the LHC inputs, passes their events through Rivet's analyses, and draws our results over the data.
#
#   jobs/lhc.sh                                    all three, into the folder lhc
#   jobs/lhc.sh cms_2760                           or cms_7000, or atlas_7000
#   jobs/lhc.sh cms_2760 --set model.kernel=ll     with flags of bfklmpi; --overwrite replaces an earlier run
set -euo pipefail
jobs=$(dirname "$(readlink -f "$0")")
# shellcheck source=jobs/setup.sh
source "$jobs/setup.sh"

# Rivet's analysis for each input, and its histograms against the rapidity between the jets.
declare -A analyses=(
  [cms_2760]='CMS_2021_I1963239 d07 d08 d09 d10 d11 d12'
  [cms_7000]='CMS_2012_I1102908 d01 d02'
  [atlas_7000]='ATLAS_2014_I1307243 d01 d03 d05 d07 d09 d11 d37 d39'
)
least_rapidity=3 # below it, the high-energy approximation fails

names=()
while [[ -n ${1:-} && -n ${analyses[$1]:-} ]]; do
  names+=("$1")
  shift
done
if (($#)) && [[ $1 != -* || $1 == -h || $1 == --help ]]; then
  echo "usage: $0 [cms_2760] [cms_7000] [atlas_7000] [FLAGS OF bfklmpi]" >&2
  exit 2
fi
((${#names[@]})) || names=(cms_2760 cms_7000 atlas_7000)

# analyse RESULTS.h5 ANALYSIS HISTOGRAMS.yoda
analyse() {
  "$jobs/run.sh" export "$1" --output - |
    PATH=$rivet_bin:$PATH rivet --quiet --analysis "$2" --histo-file "$3" /dev/stdin
}

get_rivet
tools=$(find_tools)
mkdir -p lhc

for name in "${names[@]}"; do
  read -r analysis histograms <<<"${analyses[$name]}"
  "$jobs/run.sh" "$jobs/$name.toml" --output "lhc/$name.h5" "$@"
  write_whole "lhc/$name.yoda" analyse "lhc/$name.h5" "$analysis"
  only=()
  for histogram in $histograms; do only+=(--only "$histogram-x01-y01"); done
  "$tools" compare "lhc/$name.yoda" --measurements "$("$rivet_bin/rivet-config" --datadir)" \
    --from "$least_rapidity" "${only[@]}" --output lhc
done
