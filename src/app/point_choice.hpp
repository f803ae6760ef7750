// Which stored ladders `export` writes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "app/commands.hpp"
#include "scan/plan/catalog.hpp"

namespace bfkl {

/// The stored ladders of one point.
struct PointBlock {
  std::size_t point = 0;
  std::span<const Piece> chains;
  std::uint64_t first_row = 0;  ///< in /ladders
  std::uint64_t ladders = 0;
};

/// All points with ladders, or the one that --point names by its number or as "ALPHA_S,Y,KEY=VALUE,...".
/// Throws InputError if there are none, or if they cannot be written as events.
std::vector<PointBlock> choose_blocks(const Catalog& catalog, const Options& options);

/// "0.1" or "running".
std::string coupling_text(const CatalogSeries& series);

/// The value, without quotes.
std::string setting_text(const AxisValue& setting);

}  // namespace bfkl
