#include "processes/list.hpp"

#include <array>

namespace bfkl {

// NAME/NAME_process.cpp defines NAME_process.
// clang-format off
#define BFKL_PROCESSES(X) \
  X(ladder)               \
  X(impact)               \
  X(dijet)                \
  X(collider)             \
  X(jets)                 \
  X(elastic)              \
  X(dis)                  \
  X(paper)
// clang-format on

#define BFKL_DECLARE(name) const Process& name##_process();
BFKL_PROCESSES(BFKL_DECLARE)
#undef BFKL_DECLARE

std::span<const Process* const> all_processes() {
#define BFKL_LIST(name) &name##_process(),
  static const std::array processes{BFKL_PROCESSES(BFKL_LIST)};
#undef BFKL_LIST
  return processes;
}

const Process* find_process(const ProcessChoice& choice) {
  const auto found = std::ranges::find(all_processes(), choice, &Process::choice);
  return found != all_processes().end() ? *found : nullptr;
}

const Process& process_of(const PointSpec& spec) {
  const Process* process = find_process(spec.process);
  if (process == nullptr) throw std::invalid_argument("no process has this kind and method");
  return *process;
}

void choose_process(const ProcessChoice& choice, PointSpec& spec) {
  spec.process = choice;
  spec.event_maker = &process_of(spec);
  process_of(spec).begin(spec);
}

}  // namespace bfkl
