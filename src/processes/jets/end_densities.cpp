#include "processes/jets/end_densities.hpp"

#include <array>
#include <cmath>

#include "core/cubic_table.hpp"
#include "core/portable_math.hpp"

namespace bfkl {

EndDensities::PairTable::PairTable(const std::vector<double>& scales, double last, double rows_per_unit,
                                   const Pair& pair)
    : rows_per_unit_(rows_per_unit),
      rows_(static_cast<std::size_t>(last * rows_per_unit) + 4),
      columns_(2 * scales.size()) {
  for (std::size_t row = 0; row < rows_; ++row) {
    for (const double scale : scales) {
      for (const double value : pair(scale, static_cast<double>(row) / rows_per_unit))
        values_.push_back(value);
    }
  }
}

void EndDensities::PairTable::interpolate(double at, std::span<double> row) const {
  const Stencil stencil(at * rows_per_unit_, rows_);
  for (std::size_t i = 0; i < row.size(); ++i) row[i] = stencil(&values_[i], columns_);
}

EndDensities::EndDensities(const JetPoint& point) {
  std::vector<double> log_mu_f;
  std::vector<double> resolutions;
  for (const auto& [scales, resolution] : point.variations) {
    columns_.push_back({2 * place_among(portable::log(scales.xi_f * resolution), log_mu_f),
                        2 * place_among(resolution, resolutions), resolution});
  }
  const PartonTables& tables = *point.tables;
  const double deepest = -portable::log(tables.x_min());
  densities_ = {log_mu_f, std::sqrt(deepest), 128, [&](double log_scale, double depth) {
                  return tables.gluon_and_quarks(-depth * depth, log_scale);
                }};
  form_factors_ = {resolutions, portable::log(point.sqrt_s / point.resolution()), 12,
                   [&](double resolution, double log_ratio) {
                     return form_factors(tables, resolution, point.resolution() * portable::exp(log_ratio));
                   }};

  // The variations must not change the events, so only the point's own densities count.
  for (double cell = 1; cell < deepest * rough_per_unit; ++cell) {
    const auto [gluon, quarks] = tables.gluon_and_quarks(-cell / rough_per_unit, log_mu_f.front());
    rough_.push_back(static_cast<float>(std::abs(gluon) + std::abs(quarks) + 1e-15));
  }
}

std::array<double, 2> EndDensities::own_form_factors(double q) const {
  std::array<double, 2> T{};
  form_factors_.interpolate(portable::log(q / columns_.front().resolution), T);
  return T;
}

void EndDensities::multiply(double log_x, double q, std::span<double> weights,
                            std::vector<double>& scratch) const {
  scratch.resize(densities_.columns() + form_factors_.columns());
  const std::span<double> density = std::span(scratch).first(densities_.columns());
  const std::span<double> T = std::span(scratch).last(form_factors_.columns());
  densities_.interpolate(std::sqrt(std::max(-log_x, 0.0)), density);
  form_factors_.interpolate(portable::log(q / columns_.front().resolution), T);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const auto [d, t, resolution] = columns_[i];
    const double F = T[t] * density[d] + T[t + 1] * density[d + 1];
    weights[i] *= q >= resolution ? std::max(F, 0.0) : 0;
  }
}

}  // namespace bfkl
