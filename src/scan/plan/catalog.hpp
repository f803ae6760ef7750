// The points and chains of one or several runs, and their summary.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "measure/observables/chain_state.hpp"
#include "scan/input/config.hpp"
#include "scan/plan/piece.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

struct CatalogPoint {
  std::optional<double> alpha_s;
  double Y = 0;
  std::size_t input = 0;            ///< of those that have this point, the first with the most samples
  std::optional<double> precision;  ///< the tightest that was asked of it
};

struct Catalog {
  explicit Catalog(std::vector<Config> runs);

  PointSpec spec(std::size_t point) const;

  /// The number here of each point of `other`, whose points must all be here.
  std::vector<std::uint32_t> numbers_of(const Catalog& other) const;

  std::vector<Config> inputs;
  std::vector<CatalogPoint> points;  ///< of all inputs: by alpha_s as first typed, then by Y
  std::vector<Piece> pieces;         ///< in task order
};

using StateReader = std::function<ChainState(const Piece&)>;

/// Calls `read_state` once for each chain, in task order, with its last piece.
Summary summarise(const Catalog& catalog, const StateReader& read_state, bool complete = true);

}  // namespace bfkl
