#!/bin/bash
# Takes a finished run's events through Rivet, one part a task, and draws the figures. submit_lhc.sh submits it,
# with the arguments of lhc.sh.
#
#SBATCH --job-name=bfklmpi-rivet
#SBATCH --ntasks=16
#SBATCH --time=04:00:00

# SLURM runs a copy of this script, so ask it where the original is. If you move it, set BFKL_JOBS.
command=$(unset "${!SQUEUE_@}" SLURM_CLUSTERS && squeue -h -j "${SLURM_JOB_ID:?submit it with sbatch}" -o %o)
# shellcheck source=jobs/slurm.sh
source "${BFKL_JOBS:-$(dirname "$(readlink -m "${command%%.sbatch*}.sbatch")")}/slurm.sh" || exit
# shellcheck source=jobs/lhc_steps.sh
source "$jobs/lhc_steps.sh" || exit
set -eo pipefail

for_each_part() {
  srun --ntasks="$1" --mpi=none --kill-on-bad-exit=1 "${@:2}" task
}

read_flags "$@"
parts=$SLURM_NTASKS
get_tools
choose "${inputs[0]}"
analyse_and_draw
