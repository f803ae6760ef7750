#include "sampler/guide/rate_table.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/cubic_table.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/kernel.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {
namespace {

/// Between each two inner values, the cubic through them and their outer neighbours.
AlignedVector<float> cubic_pieces(const std::vector<double>& values) {
  AlignedVector<float> pieces;
  for (std::size_t i = 1; i + 2 < values.size(); ++i) {
    for (const double term : cubic_through(&values[i - 1])) pieces.push_back(static_cast<float>(term));
  }
  return pieces;
}

}  // namespace

RateTable::RateTable(const ReducedModel& model)
    : first_piece(static_cast<int>((min_log_x - model.log_x_end) * pieces_per_unit)),
      last_piece(static_cast<int>((max_log_x - model.log_x_end) * pieces_per_unit)) {
  const std::shared_ptr<const Kernel> kernel = kernel_of(model.couplings);
  const double unit = alpha_bar(model.couplings, 0);
  std::vector<double> decays;
  std::vector<double> couplings;
  for (int knot = first_piece - 1; knot <= last_piece + 2; ++knot) {
    const double log_x = model.log_x_end + static_cast<double>(knot) / pieces_per_unit;
    decays.push_back(kernel->decay(log_x) / unit);
    couplings.push_back(alpha_bar(model.couplings, portable::exp(log_x)) / unit);
  }
  decay = cubic_pieces(decays);
  coupling = cubic_pieces(couplings);
}

double RateTable::evaluate(const AlignedVector<float>& pieces, double b) const {
  const double position = std::clamp<double>(b * pieces_per_unit, first_piece, last_piece) - first_piece;
  const auto piece = static_cast<std::size_t>(position);
  const double t = position - static_cast<double>(piece);
  const float* c = &pieces[piece * coefficients];
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

}  // namespace bfkl
