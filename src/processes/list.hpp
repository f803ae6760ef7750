// The one list of processes.
#pragma once

#include <span>

#include "measure/process/process.hpp"

namespace bfkl {

/// In the order of their results.
std::span<const Process* const> all_processes();

/// Null if no process has that combination.
const Process* find_process(const ProcessChoice& choice);

/// Throws std::invalid_argument if there is none. The input refuses such points.
const Process& process_of(const PointSpec& spec);

inline ChainCost expected_cost(const PointSpec& spec) {
  return process_of(spec).cost(spec);
}

/// Makes the point one of that process.
void choose_process(const ProcessChoice& choice, PointSpec& spec);

}  // namespace bfkl
