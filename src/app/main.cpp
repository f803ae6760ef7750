#include <csignal>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/hdf5.hpp"
#include "core/simd.hpp"
#include "scan/input/reader.hpp"
#include "scan/plan/log.hpp"
#include "scan/plan/stop.hpp"

namespace bfkl {
namespace {

void choose_instruction_set() try {
  if (const std::string name = environment("BFKL_INSTRUCTION_SET"); !name.empty()) use_instruction_set(name);
} catch (const std::invalid_argument& error) {
  throw InputError(std::string("BFKL_INSTRUCTION_SET: ") + error.what());
}

ExitStatus execute(World& world, const std::vector<std::string>& arguments) try {
  Invocation invocation;
  world.together([&] {
    choose_instruction_set();
    invocation = parse_command_line(arguments);
    if (world.is_root()) print(invocation.text);
  });
  if (invocation.command) invocation.command(world, invocation.options);
  return ExitStatus::done;
} catch (const SharedFailure& failure) {
  // One rank's status is enough for a launcher, which would complain of each.
  if (!world.is_root()) return ExitStatus::done;
  (failure.status() == ExitStatus::stopped ? log_info : log_error)(failure.what());
  return failure.status();
} catch (const std::exception& error) {
  log_error(error.what());
  world.abort();
}

}  // namespace
}  // namespace bfkl

int main(int argc, char** argv) {
  bfkl::stop_on_signal(SIGUSR1, false);
  // A closed pipe or a limit on file size is then an error with a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  bfkl::h5::start();
  bfkl::World world;
  return static_cast<int>(bfkl::execute(world, {argv + 1, argv + argc}));
}
