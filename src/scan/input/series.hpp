// From the values of the keys that may be scanned to the scan's series.
#pragma once

#include <filesystem>

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"

namespace bfkl::input {

/// Sets the Config's axes and combinations, once its other keys are read.
void read_series(const Entries& entries, const std::filesystem::path& input_name, bool solving,
                 Config& config);

}  // namespace bfkl::input
