// Which stored ladders `export` writes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/commands.hpp"
#include "cluster/storage/chain_reader.hpp"
#include "measure/results/point_summary.hpp"
#include "scan/plan/catalog.hpp"

namespace bfkl {

/// The stored ladders of one point.
struct PointBlock {
  std::size_t point = 0;
  std::span<const Piece> chains;
  std::uint64_t first_row = 0;  ///< in /ladders
  std::uint64_t ladders = 0;
};

/// All points that were typed, with or without ladders, or the one that --point names by its number or as
/// "ALPHA_S,Y,KEY=VALUE,...". At a collider it may name a series instead, by some of those parts. Throws
/// InputError if there are none, or if they cannot be written as events.
std::vector<PointBlock> choose_blocks(const Catalog& catalog, const Options& options);

PointSummary summary_of(const Catalog& catalog, const PointBlock& block, ChainReader& reader);

/// As --point takes it.
std::string series_name(const CatalogSeries& series);

}  // namespace bfkl
