#!/bin/bash
# One element of the array that submit_array.sh submits: the whole scan, with the element's index as its seed.
# A first argument --seed-offset=N adds N to the seed, since SLURM limits the indices.
#
#SBATCH --job-name=bfklmpi-array
#SBATCH --nodes=1
#SBATCH --ntasks=16
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# SLURM runs a copy of this script, so ask it where the original is. If you move it, set BFKL_JOBS.
command=$(unset "${!SQUEUE_@}" SLURM_CLUSTERS && squeue -h -j "${SLURM_JOB_ID:?submit it with sbatch}" -o %o)
# shellcheck source=jobs/slurm.sh
source "${BFKL_JOBS:-$(dirname "$(readlink -m "${command%%.sbatch*}.sbatch")")}/slurm.sh" || exit

seed=${SLURM_ARRAY_TASK_ID:?submit this script with submit_array.sh}
if [[ $1 == --seed-offset=* ]]; then
  seed=$((seed + ${1#*=}))
  shift
fi
run_or_requeue "$@" --set "scan.seed=$seed" --output "./$(part_file "$1" "$seed")"
