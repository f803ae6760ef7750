// The tables that elastic trials are drawn from. A trial's weight is W over the exact density of its draws,
// so a poor table costs variance and never changes a result. Only `SideRates` is part of W.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "bfkl/model.hpp"
#include "processes/elastic/outlook.hpp"

namespace bfkl::elastic {

/// What depends on one side of a propagator, in a short piece of ln x.
struct SideRates {
  static constexpr double pieces_per_unit = 16;

  // Cubics in the position within the piece, good to 1e-7. The two sides add their decays, and multiply
  // their couplings.
  std::array<double, 4> decay{};
  std::array<double, 4> coupling{};

  // For a rung that starts here.
  std::size_t ring = 0;
  double half_range = 0;  ///< T / 2
  double exp_range = 0;   ///< exp(T)
};

struct Guide {
  Guide(const Model& model, const Elastic& elastic, std::size_t era_count, double distortion);

  const Choices& sizes_from(std::size_t cell, std::size_t era) const {
    return sizes[era * cells.size() + cell];
  }
  const Choices& turns_from(std::size_t cell, std::size_t bin) const {
    return turns[std::min(cell * bin_count + bin, turns.size() - 1)];
  }

  Reduced ladder;
  Cells cells;
  std::vector<SideRates> sides;  ///< from min_log_x to max_log_x
  std::vector<Era> eras;         ///< rungs come at the rate decay + growth
  std::vector<Choices> sizes;    ///< the bin of t
  std::vector<Choices> turns;    ///< the bin of u. The last, which is even, serves all cells far above Q.
};

/// One that serves ladders of the duration `tau`. The threads of a process share it.
std::shared_ptr<const Guide> shared_guide(const Model& model, const Elastic& elastic, double tau,
                                          double distortion);

}  // namespace bfkl::elastic
