// The results that come from a point's weights alone: its cross section and the acceptance ratio.
#pragma once

#include "measure/observables/chain_state.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

/// Declares every kind of cross section, and names in `point.main` the one that this point has, beside its
/// bin.
void declare_cross_sections(const PointSpec& spec, PointSummary& point);

/// Sets the main result, and for a convolution its ratio to the Born term.
void set_cross_section(const Model& model, const MaybeEstimate& total, PointSummary& point);

/// Sets the least and the greatest cross section of a point with `variations`.
void set_scale_band(PointSummary& point);

/// The mean of weights that are in units of the bound. Empty if all are zero, or a double cannot hold it.
MaybeEstimate in_physical_units(const RatioSums& weight, double log_bound);

void summarise_acceptance(const PointSpec& spec, const ChainTotals& totals, PointSummary& point);

}  // namespace bfkl
