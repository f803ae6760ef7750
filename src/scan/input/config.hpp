// A validated input file, with every default filled in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/input/fit_range.hpp"

namespace bfkl {

struct Config {
  std::vector<std::optional<double>> alpha_s;  ///< as typed; empty for "running"
  std::vector<double> Y;                       ///< rising
  std::uint64_t seed = 1;
  std::uint64_t chains = 64;
  std::optional<double> precision;
  std::uint64_t max_chains = 0;  ///< equal to `chains` without a precision
  PointSpec common;              ///< what all points share; its alpha_s and Y mean nothing
  std::optional<FitRange> fit_Y;
  std::string file;

  std::size_t point_count() const { return alpha_s.size() * Y.size(); }

  /// Points go by alpha_s, then by Y.
  PointSpec point(std::size_t index) const {
    PointSpec spec = common;
    spec.model.alpha_s = alpha_s[index / Y.size()];
    spec.Y = Y[index % Y.size()];
    return spec;
  }

  bool operator==(const Config&) const = default;
};

}  // namespace bfkl
