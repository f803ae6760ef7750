#include "cluster/parallel/mpirun.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>

namespace bfkl {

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

void kill_mpirun_if_it_lingers() {
#ifdef SYS_pidfd_open
  constexpr int patience_ms = 15'000;
  const pid_t process = find_mpirun().process;
  if (process == 0) return;
  // Unlike a process number, this descriptor can never come to mean another process.
  const auto mpirun = static_cast<int>(syscall(SYS_pidfd_open, process, 0));
  const long descriptors = std::clamp(sysconf(_SC_OPEN_MAX), 1024L, 65536L);
  if (mpirun < 0 || fork() != 0) return;

  // The child of a process with threads may make system calls only. It leaves the rank's group and pipes, so
  // that mpirun neither kills it nor waits for it.
  setsid();
  for (int descriptor = 0; descriptor < descriptors; ++descriptor) {
    if (descriptor != mpirun) close(descriptor);
  }
  pollfd end{mpirun, POLLIN, 0};
  int ended = poll(&end, 1, patience_ms);
  while (ended < 0 && errno == EINTR) ended = poll(&end, 1, patience_ms);
  // In that state, SIGTERM would make it crash.
  if (ended == 0) syscall(SYS_pidfd_send_signal, mpirun, SIGKILL, nullptr, 0);
  _exit(0);
#endif
}

}  // namespace bfkl
