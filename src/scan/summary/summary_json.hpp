// The summary for programs.
#pragma once

#include <string>

#include "scan/summary/summary.hpp"

namespace bfkl {

std::string point_json(const PointSummary& point);

/// Adds a line to a list such as `Summary::points_json`.
void append_json_row(std::string& rows, const std::string& row);

/// The format of docs/summary.md, a point a line. `run_json` is a JSON object, and goes in as "run".
std::string summary_json(Summary summary, const std::string& run_json);

}  // namespace bfkl
