#!/bin/bash
# One rank a core, on as many nodes as that takes. The job stops two minutes before its time limit and requeues
# itself, until the scan is done. Account, partition and modules are in site.sh.
#
#   sbatch [--ntasks=N] [--time=LIMIT] jobs/nodes.sbatch scan.toml [FLAGS OF BFKLMPI]
#
#SBATCH --job-name=bfklmpi
#SBATCH --ntasks=256
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# SLURM runs a copy of this script, so ask it where the original is. If you move it, set BFKL_JOBS.
command=$(unset "${!SQUEUE_@}" SLURM_CLUSTERS && squeue -h -j "${SLURM_JOB_ID:?submit it with sbatch}" -o %o)
# shellcheck source=jobs/slurm.sh
source "${BFKL_JOBS:-$(dirname "$(readlink -m "${command%%.sbatch*}.sbatch")")}/slurm.sh" || exit

run_or_requeue "$@"
