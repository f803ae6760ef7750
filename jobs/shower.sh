#!/bin/bash
# Showers Les Houches events with Pythia 8 and the settings of shower.cmnd, and writes them as HepMC3 events.
#
#   jobs/shower.sh ['PartonLevel:MPI = off' ...] <events.lhe >hadrons.hepmc
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

if [[ -t 0 || ${1:-} == -* ]]; then
  echo "usage: $0 ['SETTING OF PYTHIA = VALUE' ...] <EVENTS.lhe[.gz] >EVENTS.hepmc" >&2
  exit 2
fi
get_pythia </dev/null
exec "$shower" "$root/jobs/shower.cmnd" "$@"
