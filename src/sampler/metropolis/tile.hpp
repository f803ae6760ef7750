// A few ladders of similar length side by side, so that vector lanes are ladders.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/simd.hpp"
#include "sampler/metropolis/propagator_model.hpp"
#include "sampler/trials/radial_ladders.hpp"

namespace bfkl {

/// Propagator i of the ladder in column j is cell i * Tile::columns + j of each array.
struct PropagatorCells {
  AlignedVector<double> q;
  AlignedVector<double> dy;
  AlignedVector<double> decay;      ///< -2 epsilon
  AlignedVector<double> slowing;    ///< running coupling only: PropagatorModel::strength / alpha_bar
  AlignedVector<double> log_scale;  ///< collinear constraint only: ln sqrt(q^2 + 1)

  void reserve_cells(const PropagatorModel& model, std::size_t cells);
};

struct Tile {
  static constexpr std::size_t columns = 32;

  /// `members` are at most `columns` ladders with rungs, longest first.
  void load(const PropagatorModel& model, const RadialLadders& source, std::span<const std::size_t> members);
  void store(std::span<const std::size_t> members, RadialLadders& target) const;

  std::size_t rows() const { return width.size(); }

  std::size_t ladders = 0;
  std::uint64_t first_trial = 0;
  alignas(64) std::array<std::uint32_t, columns> trial_offset{};
  alignas(64) std::array<double, columns> rungs{};  ///< 0 in an empty column
  std::vector<std::size_t> width;                   ///< of each row: the ladders that reach it

  // Cells past a ladder's end hold harmless numbers, which no move accepts a change to.
  PropagatorCells now;
  AlignedVector<double> step;

  // Scratch space of the moves.
  PropagatorCells proposed;
  AlignedVector<double> factor;
  AlignedVector<double> verdict;
  AlignedVector<std::uint32_t> random;
};

/// The ladders that have a rung, by falling length and then in their own order.
void sort_longest_first(const RadialLadders& ladders, std::vector<std::size_t>& order);

}  // namespace bfkl
