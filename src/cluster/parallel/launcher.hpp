// What the environment says about how this process was started.
#pragma once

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

/// Open MPI binds a rank to one core unless told otherwise, and all its threads would share that core. This
/// undoes a binding that the user did not ask for. Returns how many CPUs the rank may then use.
std::size_t make_room_for_threads(std::size_t threads);

}  // namespace bfkl
