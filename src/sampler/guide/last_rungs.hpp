// The last rung before a free end. It is drawn straight into the end's range, however narrow that is: a piece
// of the range by its tabulated weight, and a place in it as the peak of the kernel asks.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "core/random.hpp"
#include "sampler/guide/envelope.hpp"
#include "sampler/guide/grid.hpp"
#include "sampler/guide/history.hpp"
#include "sampler/guide/rate_table.hpp"
#include "sampler/guide/reduced_ends.hpp"

namespace bfkl {

class LastRungs {
 public:
  LastRungs(const ReducedModel& model, const ReducedEnd& end, const RateTable& rates, const Grid& grid);

  /// For each row, roughly the weight of the last rung, the last interval and the end, over exp(`log_unit`).
  RowValues weights(double spare_Y) const;
  double log_unit() const { return log_unit_; }

  struct Draw {
    double b = 0;
    double phi = 0;    ///< of rung_map.hpp, if the rung is soft and starts above far_log_x
    double per_u = 0;  ///< one over the density in b
  };
  /// A ladder before its last rung, and two uniform numbers.
  struct Start {
    double b;
    std::size_t row;
    double spare_Y;
    double u_piece;
    double u_place;
  };

  static constexpr std::size_t most_at_once = 32;
  void draw(std::span<const Start> starts, std::span<Draw> draws) const;

 private:
  /// The tables are for spare rapidities an octave apart, the first standing for all below it.
  static constexpr int least_octave = -8;
  static double spare_Y_at(std::size_t octave);

  void add_row(double b, const Envelope& envelope, const std::vector<double>& sizes,
               const std::vector<double>& decays);
  const double* sums_for(std::size_t row, double spare_Y) const;
  Range reach(double b, double spare_Y) const;
  std::size_t piece_at(double b) const;

  /// A rung's table, and the pieces that it can reach.
  struct Search {
    const double* sums;
    Range within;
    std::size_t first;
    std::size_t last;
  };

  /// Also starts to load the table, which is seldom in the cache.
  Search begin_search(const Start& start) const;

  /// The edges of the piece together with its neighbours.
  std::pair<std::size_t, std::size_t> joined(const Search& search, std::size_t piece, double b) const;

  double log_x_end_;
  bool constrained_;
  WayToEnd way_;
  std::vector<double> edges_;
  std::size_t octaves_ = 2;
  double least_decay_ = 0;
  double log_unit_ = 0;
  std::vector<double> cumulative_;   ///< by row, octave and edge
  std::vector<double> log_weights_;  ///< by row and octave
};

}  // namespace bfkl
