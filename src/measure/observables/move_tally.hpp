// How often Metropolis accepts each of its moves.
#pragma once

#include <cstdint>
#include <string_view>

#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"
#include "sampler/metropolis/move_counts.hpp"

namespace bfkl {

constexpr std::string_view metropolis_section =
    "Metropolis: each move's acceptance, and the mixing of the chains";

void tally_moves(const MoveCounts& counts, Tallies& tallies);

void summarise_moves(std::uint64_t sweeps, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
