#include "measure/own/crash_notice.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <string_view>

namespace bfkl {
namespace {

thread_local volatile std::sig_atomic_t in_users_code = 0;
std::array<struct sigaction, NSIG> earlier_actions;

void on_crash(int signal) {
  constexpr std::string_view notice =
      "bfklmpi: error: the code of observable.file crashed. A common cause is reading a gluon or jet that "
      "the "
      "ladder does not have: gluons() and jets() may be empty\n";
  if (in_users_code != 0) [[maybe_unused]]
    const ssize_t written = write(STDERR_FILENO, notice.data(), notice.size());
  sigaction(signal, &earlier_actions[static_cast<std::size_t>(signal)], nullptr);
  raise(signal);
}

bool catch_crashes() {
  struct sigaction action {};
  action.sa_handler = on_crash;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT})
    sigaction(signal, &action, &earlier_actions[static_cast<std::size_t>(signal)]);
  return true;
}

}  // namespace

CrashNotice::CrashNotice() {
  [[maybe_unused]] static const bool once = catch_crashes();
  in_users_code = 1;
}

CrashNotice::~CrashNotice() {
  in_users_code = 0;
}

}  // namespace bfkl
