// The summary for a terminal.
#pragma once

#include <string>

#include "scan/summary/summary.hpp"

namespace bfkl {

/// The points, the intercepts and the warnings, in ASCII. A column that no row fills is left out.
std::string summary_table(const Summary& summary);

}  // namespace bfkl
