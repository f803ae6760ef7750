#include "runtime/stop.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <ctime>
#include <limits>
#include <mutex>

namespace bfkl {
namespace {

const auto program_start = std::chrono::steady_clock::now();

// Signals are a property of the process, so these are global.
std::atomic<bool> signalled = false;
std::atomic<double> deadline = std::numeric_limits<double>::infinity();

void note_signal(int /*signal*/) {
  signalled = true;
}

}  // namespace

double elapsed_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - program_start).count();
}

double cpu_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

std::jthread repeat_every(double seconds, const std::function<void()>& action) {
  return std::jthread([period = std::chrono::duration<double>(seconds), action](const std::stop_token& end) {
    std::mutex mutex;
    std::unique_lock guard(mutex);
    std::condition_variable_any alarm;
    while (!alarm.wait_for(guard, end, period, [&] { return end.stop_requested(); })) action();
  });
}

void stop_on_signal(int signal, bool once) {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = static_cast<int>(SA_RESTART | (once ? SA_RESETHAND : 0));
  sigemptyset(&action.sa_mask);
  sigaction(signal, &action, nullptr);
}

void stop_within(std::optional<double> seconds) {
  // The margin is for the last batch, the checkpoints and syncing the journals.
  deadline = seconds ? *seconds - std::min(0.1 * *seconds, 30.0) : std::numeric_limits<double>::infinity();
}

void request_stop() {
  signalled = true;
}

bool stop_requested() {
  return signalled || elapsed_seconds() >= deadline;
}

void throw_if_stop_requested() {
  if (stop_requested()) throw Stopped("stopped on request");
}

}  // namespace bfkl
