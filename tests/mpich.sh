#!/bin/bash
# Builds the program with conda-forge's MPICH and parallel HDF5 in build/mpich, and runs it on three ranks with the
# NFS driver of MPICH's I/O library, ROMIO, forced. The results must be the bits of build/bfklmpi, so build that
# first, with jobs/run.sh. It takes a few minutes, and tests/run.sh leaves it out.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$(readlink -f "$0")")/../jobs/setup.sh"

from_conda_forge mpich mpich 'hdf5=*=mpi_mpich*'
prefix=$external/mpich
# The compiler and all other libraries stay the system's.
MPICH_CC=cc configure "$root/build/mpich" -DMPI_C_COMPILER="$prefix/bin/mpicc" -DHDF5_ROOT="$prefix"
build "$root/build/mpich" bfklmpi

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
printf '[scan]\nalpha_s = [0.05, 0.1]\nY = [10, 20]\nchains = 6\nsamples = 4000\n[output]\nladders = "all"\n' >scan.toml
cc -shared -fPIC -o faults.so "$root/tests/system/faults.c"

# on_nfs OUTPUT FAULT ARGUMENT...: FAULT is one of faults.c, or none. The log goes to the file `log` too.
on_nfs() {
  ROMIO_FSTYPE_FORCE=nfs: timeout 600 "$prefix/bin/mpiexec" -n 3 env LD_PRELOAD="$folder/faults.so" FAULT="$2" \
    "$root/build/mpich/bfklmpi" "${@:3}" --output "$1" 2>&1 >/dev/null | tee log >&2
}

# expect OUTPUT REFERENCE WRITERS: the same bits, from `all` ranks through parallel HDF5 or from `one`.
expect() {
  local writers=all
  if grep -q 'one writer' log; then writers=one; fi
  PYTHONPATH=$root/tests/system /usr/bin/python3 -c 'import sys, program
sys.exit(program.differences(*sys.argv[1:]) or None)' "$1" "$2"
  [[ $writers == "$3" ]] || { echo "FAILED: $1 was written by $writers, not by $3" && exit 1; }
  echo "passed: $1"
}

"$root/build/bfklmpi" scan.toml --output reference.h5 >/dev/null
"$root/build/bfklmpi" reduce reference.h5 --output reference-reduced.h5 >/dev/null

on_nfs nfs.h5 none scan.toml
expect nfs.h5 reference.h5 all
on_nfs with:colon.h5 none scan.toml
expect with:colon.h5 reference.h5 all
on_nfs reduced.h5 none reduce nfs.h5
expect reduced.h5 reference-reduced.h5 all
on_nfs no-locks.h5 no-locks scan.toml
expect no-locks.h5 reference.h5 one
on_nfs no-locks-reduced.h5 no-locks reduce nfs.h5
expect no-locks-reduced.h5 reference-reduced.h5 one
