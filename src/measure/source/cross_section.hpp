// The results that come from a point's weights alone, and the floor under their errors.
#pragma once

#include <initializer_list>
#include <string_view>

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// The mean of weights that are in units of the bound. Empty if all are zero, or a double cannot hold it.
MaybeEstimate in_physical_units(const RatioSums& weight, double log_bound);

void summarise_acceptance(const PointSpec& spec, const ChainTotals& totals, PointSummary& point);

double sum_of_magnitudes(const ChainTotals& totals, const Tallies& tallies);

/// The sum of the weights over the sum of their magnitudes.
double mean_sign(const ChainTotals& totals, const Tallies& tallies);

/// Adds `relative` times (|value| + scale) to the error, in quadrature.
MaybeEstimate widened(const MaybeEstimate& estimate, double relative, double scale = 0);
void widen(ResultTable& table, std::initializer_list<std::string_view> names, double relative);

/// Widens the main result and acceptance.sigma, and warns if the `cause` is most of the error.
void add_error_floor(double relative, std::string_view cause, PointSummary& point);

}  // namespace bfkl
