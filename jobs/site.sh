# shellcheck shell=bash disable=SC2034
# Everything that depends on your cluster. Edit it, and `source` it on the login node before you build or
# submit. Each job reads it again.

# Account and partition; sbatch takes them from these variables.
# export SBATCH_ACCOUNT=my-project
# export SBATCH_PARTITION=compute

# The compiler, MPI and HDF5 that bfklmpi was built with: modules, or a conda environment.
# module load GCC OpenMPI HDF5 CMake
# export PATH=$HOME/bfkl-env/bin:$PATH

# The program, if it is neither in this checkout's build folder nor installed with these scripts.
# export BFKLMPI=$HOME/bin/bfklmpi

# What starts one rank for each task of a job. Unbound, a rank's threads spread over the job's cores.
bfkl_launcher=(mpirun --bind-to none)
# Or srun, with the --mpi that suits Open MPI, MPICH or Intel MPI. A job sets `jobs` to the scripts' folder.
# bfkl_launcher=("$jobs/srun.sh")

# The seconds that a warned job has to save its work, before its launcher is killed. Keep it 30 s below the warning
# time, which is 120 s unless you submit with --signal=B:USR1@SECONDS.
# export BFKL_STOP_SECONDS=90
