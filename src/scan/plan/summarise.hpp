// The summary of a catalog, series by series, from its chains.
#pragma once

#include "scan/plan/catalog.hpp"
#include "scan/plan/rounds.hpp"
#include "scan/summary/point_reducer.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Calls `read_state` once for each chain, in task order, with its last piece.
Summary summarise(const Catalog& catalog, const StateReader& read_state, bool complete = true);

// Its steps, for ranks to share. A point's chains are summed in blocks of a fixed size, and then the blocks
// in order, so the bits do not depend on who sums which block.

/// Cuts the next block of that point off the front of a sorted list. Empty if the point has no more.
std::span<const Piece> take_block(std::span<const Piece>& pieces, std::size_t point);

PointReducer reduce_block(const Catalog& catalog, std::size_t point, std::span<const Piece> block,
                          const StateReader& read_state);

PointSummary summarise_point(const Catalog& catalog, std::size_t point, const PointReducer& chains,
                             bool complete = true);

/// Takes the catalog's points in order, and keeps their curves as JSON only.
class SummaryBuilder {
 public:
  explicit SummaryBuilder(const Catalog& catalog, bool complete = true);

  void add(PointSummary point);

  /// For a point whose curves are already gone.
  void add(PointSummary point, const std::string& json);

  /// Fits the intercepts.
  Summary finish();

 private:
  const Catalog& catalog_;
  Summary summary_;
};

}  // namespace bfkl
