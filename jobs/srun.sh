#!/bin/bash
# srun, with the process manager interface (PMI) that the loaded MPI library needs to connect its ranks.
# The library is that of the mpirun on the path. SLURM_MPI_TYPE overrides the choice.
#
#   jobs/srun.sh [OPTIONS OF srun] bfklmpi scan.toml

# Intel MPI speaks PMI-2 only through SLURM's own library.
find_pmi2_library() {
  local prefix library
  prefix=$(dirname "$(dirname "$(readlink -f "$(type -P srun)")")")
  for library in "$prefix"/{lib64,lib,lib/*-linux-gnu}{,/slurm,/slurmpmi}/libpmi2.so{,.0}; do
    [[ ! -e $library ]] || { echo "$library" && return; }
  done
  echo "Intel MPI under srun needs SLURM's libpmi2.so: set I_MPI_PMI_LIBRARY to it, or use mpirun." >&2
  return 2
}

case $(mpirun --version 2>&1) in
  *'Open MPI'* | *OpenRTE*) export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmix} ;;
  *HYDRA*) export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmi2} ;; # MPICH and MVAPICH
  *'Intel(R) MPI'*)
    export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmi2}
    I_MPI_PMI_LIBRARY=${I_MPI_PMI_LIBRARY:-$(find_pmi2_library)} || exit
    export I_MPI_PMI_LIBRARY
    ;;
esac

# Since SLURM 22.05, srun does not take this from the job.
exec srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" "$@"
