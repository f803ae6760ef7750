// The anti-kt algorithm for a few gluons, of which most have no neighbour within the radius. Setting FastJet
// up for them would take longer than sampling their ladder.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bfkl/jets.hpp"

namespace bfkl {

constexpr std::size_t few_gluons = 48;

/// As `cluster_with_fastjet`, for at most `few_gluons`.
void cluster_few(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets);

}  // namespace bfkl
