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
command=$(squeue --noheader --jobs "${SLURM_JOB_ID:?submit this script with sbatch}" --format %o | head -n 1)
# shellcheck source=jobs/slurm.sh
source "${BFKL_JOBS:-$(dirname "${command%%.sbatch*}")}/slurm.sh" || exit

run_or_requeue "$@"
