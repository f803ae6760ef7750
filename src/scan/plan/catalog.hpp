// The points and chains of one or several runs.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/settings.hpp"
#include "scan/input/config.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

/// The points that differ in Y alone. They are neighbours in the catalog.
struct CatalogSeries {
  std::optional<double> alpha_s;
  bool alpha_from_pdf = false;  ///< then `alpha_s` means nothing
  Settings settings;
  std::size_t first_point = 0;
  std::size_t points = 0;
};

struct CatalogPoint {
  std::size_t series = 0;
  double Y = 0;
  double width = 0;                 ///< of its bin of Y, if it has one
  bool added = false;               ///< for the intercept, by every run that has it
  std::size_t input = 0;            ///< of those that have this point, the first with the most samples
  std::size_t index = 0;            ///< its number in that input
  std::optional<double> precision;  ///< the tightest that was asked of it
};

struct Catalog {
  explicit Catalog(std::vector<Config> runs);

  /// Of one run, whose pieces go by the points' numbers in its Config.
  Catalog(const Config& run, std::vector<Piece> its_pieces);

  PointSpec spec(std::size_t point) const;

  /// The number here of each point of `other`, whose points must all be here.
  std::vector<std::uint32_t> numbers_of(const Catalog& other) const;

  std::vector<Config> inputs;
  std::vector<CatalogSeries> series;  ///< in the order of a Config, with each key's values as first typed
  std::vector<CatalogPoint> points;   ///< by series, then by Y
  std::vector<Piece> pieces;          ///< in task order
};

}  // namespace bfkl
