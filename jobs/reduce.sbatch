#!/bin/bash
# Merges finished runs. submit_array.sh submits it to follow an array.
#
#   sbatch jobs/reduce.sbatch --output merged.h5 A.h5 B.h5 ...
#
#SBATCH --job-name=bfklmpi-reduce
#SBATCH --ntasks=1
#SBATCH --time=01:00:00

# SLURM runs a copy of this script, so ask it where the original is. If you move it, set BFKL_JOBS.
command=$(unset "${!SQUEUE_@}" SLURM_CLUSTERS && squeue -h -j "${SLURM_JOB_ID:?submit it with sbatch}" -o %o)
# shellcheck source=jobs/slurm.sh
source "${BFKL_JOBS:-$(dirname "$(readlink -m "${command%%.sbatch*}.sbatch")")}/slurm.sh" || exit

exec "${bfkl_launcher[@]}" "$program" reduce "$@"
