#include <csignal>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "app/commands.hpp"
#include "app/run_record.hpp"
#include "app/terminal.hpp"
#include "cluster/parallel/agreement.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/hdf5.hpp"
#include "cluster/storage/output.hpp"
#include "core/simd.hpp"
#include "runtime/log.hpp"
#include "runtime/stop.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

/// For leaving MPI, which needs every rank.
constexpr double farewell_seconds = 60;

void choose_instruction_set() try {
  if (const std::string name = environment("BFKL_INSTRUCTION_SET"); !name.empty()) use_instruction_set(name);
} catch (const std::invalid_argument& error) {
  throw InputError(std::string("BFKL_INSTRUCTION_SET: ") + error.what());
}

/// A silent rank can hold up even the start of MPI, so until then a rank keeps to its own --max-time.
void guard_start(Watchdog& watchdog, const std::vector<std::string>& arguments) try {
  watchdog.enforce_stops(needs_mpi());
  stop_within(parse_command_line(arguments).options.max_seconds);
} catch (const InputError&) {
  // The root will say so, once.
}

void log_failure(const Failure& failure) {
  (failure.status() == ExitStatus::stopped ? log_info : log_error)(failure.what());
}

ExitStatus execute(World& world, const std::vector<std::string>& own_arguments) try {
  const std::vector<std::string> arguments = agree_on_job(world, build_text(), own_arguments);
  Invocation invocation;
  world.together([&] {
    choose_instruction_set();
    invocation = parse_command_line(arguments);
    if (world.is_root()) print(invocation.text);
  });
  stop_within(invocation.can_stop ? invocation.options.max_seconds : std::nullopt);
  world.watchdog().enforce_stops(invocation.can_stop && world.size() > 1);
  if (invocation.command) invocation.command(world, invocation.options);
  return ExitStatus::done;
} catch (const SharedFailure& failure) {
  // One rank's status is enough for a launcher, which would complain of each.
  if (!world.is_root()) return ExitStatus::done;
  log_failure(failure);
  return failure.status();
} catch (const RanksLost& failure) {
  log_failure(failure);
  world.abort(failure.status());
} catch (const std::exception& error) {
  log_error(error.what());
  world.abort(ExitStatus::failed);
}

}  // namespace
}  // namespace bfkl

int main(int argc, char** argv) {
  using namespace bfkl;
  occupy_standard_streams();
  stop_on_signal(SIGUSR1, false);
  // A closed pipe or a limit on file size is then an error with a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const MpirunGuard mpirun_guard;
  h5::start();
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  Watchdog watchdog;
  guard_start(watchdog, arguments);
  World world(watchdog);
  const ExitStatus status = execute(world, arguments);
  world.end_phase("end");
  if (world.is_root() && !environment("BFKL_PHASES").empty()) log_info("phases " + world.phases_json());
  watchdog.expect_exit(status, farewell_seconds);
  return static_cast<int>(status);
}
