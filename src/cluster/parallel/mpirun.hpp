// The mpirun that started this rank.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace bfkl {

struct Mpirun {
  pid_t process = 0;
  std::vector<std::string> arguments;
};

/// The one among this process's ancestors. Empty if it runs on another host.
Mpirun find_mpirun();

/// For a rank that ends its job by force. Open MPI's mpirun would then wait for a host that it cannot reach,
/// far beyond any --max-time. If mpirun still lives 15 s from now, it is killed. This needs Linux 5.3.
void kill_mpirun_if_it_lingers();

}  // namespace bfkl
