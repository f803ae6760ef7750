#include "cluster/parallel/launcher.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <initializer_list>

#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

bool any_is_set(std::initializer_list<const char*> names) {
  return std::any_of(names.begin(), names.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

long environment_number(const char* name) {
  return std::strtol(environment(name).c_str(), nullptr, 10);
}

/// Open MPI's, or Hydra's for MPICH and Intel MPI.
bool started_by_mpirun() {
  return any_is_set({"OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS"});
}

bool has_default_binding() {
  return any_is_set({"OMPI_COMM_WORLD_SIZE"}) &&
         !any_is_set({"OMPI_MCA_hwloc_base_binding_policy", "OMPI_MCA_hwloc_base_cpu_list",
                      "OMPI_MCA_hwloc_base_cpu_set", "OMPI_MCA_rmaps_base_mapping_policy",
                      "OMPI_MCA_rmaps_base_cpus_per_rank", "OMPI_MCA_orte_rankfile"});
}

}  // namespace

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

bool needs_mpi() {
#ifdef OPEN_MPI
  return any_is_set({"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "ALPS_APP_PE", "FLUX_JOB_ID"});
#else
  return true;
#endif
}

void tune_mpi() {
  // Nothing here uses shared file pointers. This component for them needs file locks, and in Open MPI 4.1
  // it crashes on a path of over 245 bytes.
  setenv("OMPI_MCA_sharedfp", "^lockedfile", 0);
}

void refuse_unconnected_copies(std::size_t ranks) {
  const long copies = environment_number("SLURM_STEP_NUM_TASKS");
  if (ranks > 1 || copies <= 1 || started_by_mpirun()) return;
  throw InputError(fmt::format(
      "srun started {} copies that MPI has not connected. Use mpirun, or srun --mpi=pmix; for one "
      "rank on purpose, srun -n 1 or mpirun -n 1",
      copies));
}

std::string slurm_job() {
  return environment("SLURM_JOB_ID");
}

bool is_requeued_job() {
  return environment_number("SLURM_RESTART_COUNT") > 0;
}

std::size_t make_room_for_threads(std::size_t threads) {
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) return threads;
  cpu_set_t launchers;
  // Two CPUs may be the halves of one core.
  if (threads > 1 && has_default_binding() &&
      sched_getaffinity(getppid(), sizeof launchers, &launchers) == 0 &&
      static_cast<std::size_t>(CPU_COUNT(&own)) < 2 * threads &&
      sched_setaffinity(0, sizeof launchers, &launchers) == 0) {
    own = launchers;
  }
  return static_cast<std::size_t>(CPU_COUNT(&own));
}

}  // namespace bfkl
