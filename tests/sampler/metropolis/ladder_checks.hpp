// Models, deliberately wrong ladders and their features, for the tests of Metropolis.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "bfkl/model.hpp"
#include "core/ratio_sums.hpp"
#include "sampler/trials/radial_ladders.hpp"
#include "support/models.hpp"

namespace bfkl::test {

/// One of each kind of coupling, least interval and constraint.
std::vector<NamedPoint> model_cases();

/// The rapidity that the constraint uses up between two momenta, in units of mu.
double used_rapidity(const Model& model, double q, double next_q);

/// Appends a ladder that stays at q_a up to its last rung, and has all its free rapidity in one interval.
void add_wrong_ladder(const Model& model, double Y, std::size_t rungs, RadialLadders& ladders);

/// Momenta, steps and intervals at a ladder's ends and middle, and a product of two of them.
constexpr std::size_t feature_count = 9;
using Features = std::array<double, feature_count>;
using FeatureSums = std::array<RatioSums, feature_count>;

Features features(const RadialLadders& ladders, std::size_t ladder);
void add_features(const RadialLadders& ladders, std::size_t ladder, FeatureSums& sums);

/// Checks each feature to four standard deviations.
void check_same_features(const FeatureSums& one, const FeatureSums& other);

}  // namespace bfkl::test
