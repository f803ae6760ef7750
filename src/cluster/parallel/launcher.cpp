#include "cluster/parallel/launcher.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <vector>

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

/// Of Open MPI's ways to bind ranks, as parts of the names of its options, parameters and variables.
bool speaks_of_binding(const std::string& word) {
  constexpr std::array parts{"bind-to",  "map-by",        "cpu-set",        "cpu-list",
                             "cpus-per", "slot-list",     "cpu_set",        "cpu_list",
                             "rankfile", "cpus_per_rank", "binding_policy", "mapping_policy"};
  return word == "-rf" ||
         std::ranges::any_of(parts, [&](const char* part) { return word.find(part) != word.npos; });
}

struct Mpirun {
  pid_t process = 0;
  std::vector<std::string> arguments;
};

/// The one among this process's ancestors. Empty if it runs on another host.
Mpirun find_mpirun() {
  for (pid_t process = getppid(); process > 1;) {
    std::vector<std::string> words;
    std::ifstream command(fmt::format("/proc/{}/cmdline", process));
    for (std::string word; std::getline(command, word, '\0');) words.push_back(word);
    const std::string program = words.empty() ? "" : std::filesystem::path(words.front()).stem().string();
    if (program == "mpirun" || program == "mpiexec" || program == "orterun" || program == "prterun")
      return {process, words};
    std::ifstream status(fmt::format("/proc/{}/status", process));
    process = 0;
    for (std::string word; process == 0 && status >> word;) {
      if (word == "PPid:") status >> process;
    }
  }
  return {};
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
  // Nothing here uses shared file pointers, and these components for them make files for every rank. The
  // third, sm, must stay for a file to open at all; across hosts it stands aside.
  setenv("OMPI_MCA_sharedfp", "^lockedfile,individual", 0);
}

void refuse_unconnected_copies(std::size_t ranks) {
  const long copies = environment_number("SLURM_STEP_NUM_TASKS");
  if (ranks > 1 || copies <= 1 || started_by_mpirun()) return;
  throw InputError(fmt::format(
      "srun started {} copies that MPI has not connected. Use mpirun, or srun with --mpi=pmix (Open MPI) or "
      "--mpi=pmi2 (MPICH, Intel MPI); for one rank on purpose, srun -n 1 or mpirun -n 1",
      copies));
}

std::string slurm_job() {
  return environment("SLURM_JOB_ID");
}

bool is_requeued_job() {
  return environment_number("SLURM_RESTART_COUNT") > 0;
}

bool has_default_binding() {
  if (!any_is_set({"OMPI_COMM_WORLD_SIZE"})) return false;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string name(*variable, std::strcspn(*variable, "="));
    if ((name.starts_with("OMPI_MCA_") || name.starts_with("PRTE_MCA_")) && speaks_of_binding(name))
      return false;
  }
  const std::vector<std::string> arguments = find_mpirun().arguments;
#if defined(OMPI_MAJOR_VERSION) && OMPI_MAJOR_VERSION >= 5
  // It no longer shows its options to the ranks, so nothing is known without its command line.
  if (arguments.empty()) return false;
#endif
  return std::ranges::none_of(arguments, speaks_of_binding);
}

std::size_t make_room_for_threads(std::size_t threads, bool may_unbind) {
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) return threads;
  cpu_set_t launchers;
  // Two CPUs may be the halves of one core.
  if (threads > 1 && may_unbind && sched_getaffinity(getppid(), sizeof launchers, &launchers) == 0 &&
      static_cast<std::size_t>(CPU_COUNT(&own)) < 2 * threads &&
      sched_setaffinity(0, sizeof launchers, &launchers) == 0) {
    own = launchers;
  }
  return static_cast<std::size_t>(CPU_COUNT(&own));
}

MpirunGuard::MpirunGuard() {
#ifdef SYS_pidfd_open
  constexpr int patience_ms = 15'000;
  if (environment_number("OMPI_COMM_WORLD_SIZE") < 2 || environment("OMPI_COMM_WORLD_LOCAL_RANK") != "0")
    return;
  const pid_t rank = getpid();
  const pid_t launcher = find_mpirun().process;
  if (launcher == 0 || (guard_ = fork()) != 0) return;

  // The guard leaves the rank's group, signals and pipes, so that mpirun neither kills it nor waits for it.
  setsid();
  prctl(PR_SET_NAME, "bfklmpi-guard");
  sigset_t signals;
  sigfillset(&signals);
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  for (int descriptor = 0; descriptor < FD_SETSIZE; ++descriptor) close(descriptor);
  // Unlike a process number, such a descriptor can never come to mean another process.
  pollfd mpirun{static_cast<int>(syscall(SYS_pidfd_open, launcher, 0)), POLLIN, 0};
  pollfd parent{static_cast<int>(syscall(SYS_pidfd_open, rank, 0)), POLLIN, 0};
  // A lingering mpirun would crash on SIGTERM.
  if (parent.fd >= 0 && poll(&parent, 1, -1) > 0 && poll(&mpirun, 1, patience_ms) == 0)
    syscall(SYS_pidfd_send_signal, mpirun.fd, SIGKILL, nullptr, 0);
  _exit(0);
#endif
}

MpirunGuard::~MpirunGuard() {
  if (guard_ > 0 && kill(guard_, SIGKILL) == 0) waitpid(guard_, nullptr, 0);
}

}  // namespace bfkl
