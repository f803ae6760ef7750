// The keys of process.kind = "dis", and the collision that they describe.
#pragma once

#include <vector>

#include "measure/process/key.hpp"
#include "physics/limits.hpp"
#include "processes/dis/structure_functions.hpp"

namespace bfkl::dis {

std::vector<input::PointKey> collision_keys();

Collision collision_of(const PointSpec& spec);

/// x, with the digits that were typed for it.
double bjorken_x(double Y);

/// Plain ends at the scales of the photon and the proton, for whatever needs no more than those: the limits,
/// the cost and the fits of the intercept.
ImpactFactors ends_at_scales(const Collision& collision);

/// The first limit on the ends that the point breaks, in the words of these keys.
std::optional<BrokenLimit> broken_collision(const PointSpec& spec);

}  // namespace bfkl::dis
