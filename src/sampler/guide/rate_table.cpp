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
  decay = cubics_in_floats(decays);
  coupling = cubics_in_floats(couplings);
}

double RateTable::decay_at(double b) const {
  const double position = std::clamp<double>(b * pieces_per_unit, first_piece, last_piece) - first_piece;
  const auto piece = static_cast<std::size_t>(position);
  const double t = position - static_cast<double>(piece);
  const float* c = &decay[piece * coefficients];
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

}  // namespace bfkl
