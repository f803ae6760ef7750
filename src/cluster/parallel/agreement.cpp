#include "cluster/parallel/agreement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <map>
#include <memory>
#include <sstream>

#include "cluster/storage/lock.hpp"
#include "core/simd.hpp"
#include "runtime/log.hpp"
#include "scan/plan/reuse.hpp"

namespace bfkl {
namespace {

std::uint64_t program_checksum() {
  std::ostringstream program;
  program << std::ifstream("/proc/self/exe").rdbuf();
  return checksum(bytes_of(program.view()));
}

}  // namespace

std::vector<std::string> agree_on_job(World& world, const std::string& version,
                                      const std::vector<std::string>& arguments) {
  const std::string build =
      fmt::format("{}, build {:016x}", version, world.size() > 1 ? program_checksum() : 0);
  std::vector<std::string> hosts;
  std::string refusal;
  std::string warning;
  world.gather(Message().put_list(build).put_list(host_name()).put_texts(arguments), [&](Message& message) {
    const auto other_build = message.take_list<std::string>();
    hosts.push_back(message.take_list<std::string>());
    const std::vector<std::string> other_arguments = message.take_texts();
    const std::string name = fmt::format("rank {} on {}", hosts.size() - 1, hosts.back());
    if (other_build != build && refusal.empty()) {
      refusal = fmt::format(
          "the ranks run different builds: {} runs {}, and rank 0 {}. Start the same program file on every "
          "rank",
          name, other_build, build);
    } else if (other_arguments != arguments && warning.empty()) {
      warning = fmt::format(
          "{} was given other arguments than rank 0 ({}). A job has one input, so all ranks follow rank 0 "
          "({})",
          name, fmt::join(other_arguments, " "), fmt::join(arguments, " "));
    }
  });
  Message reply = world.broadcast(Message().put_list(refusal).put_list(host_name()).put_texts(arguments));
  refusal = reply.take_list<std::string>();
  if (!refusal.empty()) throw SharedFailure(ExitStatus::bad_input, refusal);
  if (!warning.empty()) log_warning(warning);
  const auto root_host = reply.take_list<std::string>();
  world.watchdog().introduce(world.rank(), world.is_root() ? hosts : std::vector{root_host});
  return reply.take_texts();
}

void require_one_arithmetic(World& world) {
  const Arithmetic root = world.root_value(current_arithmetic());
  world.together([&] {
    if (root == current_arithmetic()) return;
    throw std::runtime_error(fmt::format(
        "rank {} ({}) cannot work with rank 0: {}", world.rank(), instruction_set(),
        objection_to_mixing(root, current_arithmetic()).value_or("they differ in algorithm_version")));
  });
}

std::vector<Config> share_inputs(World& world, const std::vector<Config>& inputs, InputUse use) {
  if (world.size() == 1) return inputs;
  Message message;
  std::map<std::uint64_t, std::shared_ptr<const PartonTables>> tables;  // by their digests
  if (world.is_root()) {
    message.put(inputs.size());
    for (const Config& input : inputs) {
      message.put_list(stored_input(input, use)).put_list(input.file);
      message.put_list(use == InputUse::sampling ? observable_code(input) : "");
      for (const auto& [name, set] : input.partons) {
        if (set.tables) tables.emplace(set.digest, set.tables);
      }
    }
    for (const auto& [digest, table] : tables) message.put(digest).put_list(table->numbers());
  }
  message = world.broadcast(std::move(message));
  std::vector<Config> shared = world.is_root() ? inputs : std::vector<Config>();
  world.together([&] {
    if (world.is_root()) return;
    shared.resize(message.take<std::size_t>());
    for (Config& input : shared) {
      input = parse_stored_input(message.take_list<std::string>(), "the input of rank 0", use);
      input.file = message.take_list<std::string>();
      load_observable(message.take_list<std::string>(), input);
    }
    while (!message.is_used_up()) {
      const auto digest = message.take<std::uint64_t>();
      tables[digest] = std::make_shared<const PartonTables>(message.take_list<std::vector<double>>());
    }
    for (Config& input : shared) {
      for (auto& [name, set] : input.partons) set.tables = tables[set.digest];
    }
  });
  return shared;
}

void share_added_points(World& world, Config& config) {
  config.added = world.broadcast(Message().put_list(config.added)).take_list<std::vector<AddedPoint>>();
}

}  // namespace bfkl
