// A batch of complete ladders, as columns: every propagator and gluon, with the meanings of bfkl/ladder.hpp.
#pragma once

#include <cstddef>
#include <vector>

#include "bfkl/ladder.hpp"
#include "core/simd.hpp"
#include "physics/event_record.hpp"
#include "sampler/trials/ladder_list.hpp"

namespace bfkl {

struct CompleteLadders : LadderList {
  /// One entry a propagator.
  UnfilledVector<double> dy, qx, qy;
  /// One entry a gluon: ladder j has `gluons(j)` of them, from `first_gluon(j)` on, by rising y.
  UnfilledVector<double> y, kx, ky;

  /// In the order of the process's EventFormat::columns.
  EventRecords records;

  std::size_t first_gluon(std::size_t ladder) const { return offset[ladder] - ladder; }
  std::size_t gluons(std::size_t ladder) const { return rungs(ladder); }

  /// Sizes the columns of propagators and gluons for the ladders that are listed.
  void fit_columns();

  void copy_to(std::size_t index, Ladder& ladder) const;
};

/// The same ladders, each in an object of its own.
struct SingleLadders : LadderList {
  const Ladder& operator[](std::size_t index) const { return by_length[place[index]]; }

  /// Longest first, so that each changes its size little from batch to batch. Spare ones may follow.
  std::vector<Ladder> by_length;
  std::vector<std::size_t> place;
};

}  // namespace bfkl
