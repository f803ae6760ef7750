// Stopping cleanly, on a signal or in time for a limit.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <thread>

namespace bfkl {

/// Seconds since the program started.
double elapsed_seconds();

/// CPU seconds of this process, over all its threads.
double cpu_seconds();

/// A thread that calls `action` every so many seconds, for as long as it is kept.
std::jthread repeat_every(double seconds, const std::function<void()>& action);

/// From now on this signal asks for a stop. With `once`, a second one has its usual effect.
void stop_on_signal(int signal, bool once);

/// Asks for a stop early enough for the program to end within `seconds` of its start, or lifts that limit.
void stop_within(std::optional<double> seconds);

void request_stop();
bool stop_requested();

/// Exit status 75: the same command carries on.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void throw_if_stop_requested();

}  // namespace bfkl
