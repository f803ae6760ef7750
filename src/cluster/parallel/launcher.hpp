// The launcher that started this process, such as mpirun or srun.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <string>

namespace bfkl {

/// Empty if it is not set.
std::string environment(const char* name);

/// Whether this process may be one of several ranks. Open MPI takes a third of a second to start alone, and
/// refuses to in a SLURM step that it cannot talk to.
bool needs_mpi();

/// Defaults for the MPI library, before it starts.
void tune_mpi();

/// Throws InputError in a lone rank that a plain `srun` started beside copies of itself.
void refuse_unconnected_copies(std::size_t ranks);

/// SLURM's number of this job, or nothing.
std::string slurm_job();
bool is_requeued_job();

/// Whether Open MPI has bound the ranks to CPUs without being asked to. Ask the root, which is the rank most
/// likely to share mpirun's host.
bool has_default_binding();

/// Open MPI binds a rank to one core by default, and all its threads would share that core. This undoes that
/// if it `may_unbind`. Returns how many CPUs the rank may then use.
std::size_t make_room_for_threads(std::size_t threads, bool may_unbind);

/// Once a rank has died or ended its job by force, Open MPI's mpirun waits for a host that it cannot reach,
/// far beyond any --max-time. So the first rank on mpirun's host keeps a sleeping child process. If the rank
/// ends without destroying this object, the child gives mpirun 15 s, then kills it. This needs Linux 5.3.
class MpirunGuard {
 public:
  /// Before any thread or MPI starts, since it forks.
  MpirunGuard();
  MpirunGuard(const MpirunGuard&) = delete;
  MpirunGuard& operator=(const MpirunGuard&) = delete;
  ~MpirunGuard();

 private:
  pid_t guard_ = 0;
};

}  // namespace bfkl
