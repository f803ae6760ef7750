// The summary for programs.
#pragma once

#include <string>

#include "scan/summary/summary.hpp"

namespace bfkl {

/// The format of docs/summary.md, a point a line. `run_json` is a JSON object, and goes in as "run".
std::string summary_json(const Summary& summary, const std::string& run_json);

}  // namespace bfkl
