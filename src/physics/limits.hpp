// The models that the samplers and the solver are made and tested for. The library and the input share them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bfkl/model.hpp"

namespace bfkl {

struct Limits {
  double least = 0;
  double most = 0;

  /// A limit that is met but for rounding is met. NaN is never within.
  bool contain(double value) const;
};

constexpr Limits coupling_limits{1e-9, 1};
constexpr Limits momentum_limits{1e-30, 1e30};  ///< GeV
constexpr Limits end_over_mu{1e-3, 1e6};
constexpr Limits flavour_limits{0, 16};
constexpr double least_Y = 1e-6;

struct BrokenLimit {
  std::vector<std::string> keys;  ///< the input keys that take part, the likeliest culprit first
  std::string cause;
};

/// The first limit that the model breaks at this Y.
std::optional<BrokenLimit> broken_limit(const Model& model, double Y);

/// Whether the momentum that `key` names is within `ratios` of mu.
std::optional<BrokenLimit> broken_ratio_to_mu(const std::string& key, double momentum, const Model& model,
                                              const Limits& ratios);

/// Throws std::invalid_argument with the cause of `broken_limit`.
void check_limits(const Model& model, double Y);

}  // namespace bfkl
