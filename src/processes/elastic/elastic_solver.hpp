// The elastic ladder without sampling. It shares the coupling and the gluon trajectory with the sampler, and
// nothing else. Errors are the change from a coarser and shorter grid, plus rounding.
#pragma once

#include <span>
#include <vector>

#include "bfkl/model.hpp"
#include "core/estimate.hpp"
#include "physics/elastic.hpp"

namespace bfkl::elastic {

/// The grid needs angles in proportion to Q / mu.
constexpr double largest_solved_Q_over_mu = 300;

struct SolvedAmplitude {
  Estimate amplitude;
  Estimate ratio_to_born;
  Estimate slope;
};

/// One entry for each of `rapidities`. Many cost little more than the longest alone.
std::vector<SolvedAmplitude> solve_amplitudes(const Model& model, const Elastic& elastic,
                                              std::span<const double> rapidities);

/// The limit of d ln(amplitude) / dY at large Y.
Estimate solve_trajectory(const Model& model, const Elastic& elastic);

}  // namespace bfkl::elastic
