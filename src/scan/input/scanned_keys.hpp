// What tells the series of one or several runs apart, and the order that they go in.
#pragma once

#include <cstddef>
#include <vector>

#include "core/settings.hpp"
#include "scan/input/config.hpp"

namespace bfkl {

struct SeriesSource {
  const Config* config = nullptr;
  std::size_t series = 0;

  PointSpec spec() const { return config->series(series); }
};

struct SeriesName {
  Settings settings;  ///< the keys that an input scans or in which inputs differ, where they apply
  std::size_t position = 0;
};

/// One for each of `sources`, which are the distinct series of `inputs` in the order of first appearance.
std::vector<SeriesName> name_series(const std::vector<Config>& inputs,
                                    const std::vector<SeriesSource>& sources);

}  // namespace bfkl
