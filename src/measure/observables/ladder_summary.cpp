#include "measure/observables/ladder_summary.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/move_tally.hpp"
#include "measure/observables/profile_fits.hpp"

namespace bfkl {
namespace {

template <class Entry>
RatioSums entry_of(const Tallies& tallies, Series series, Entry entry) {
  const auto index = static_cast<std::size_t>(entry);
  return index < tallies[series].size() ? tallies[series][index] : RatioSums{};
}

void summarise_scalars(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  const auto scalar = [&](Scalar entry) { return entry_of(tallies, Series::scalars, entry).estimate(); };
  point.slope = scalar(Scalar::slope);
  point.multiplicity = scalar(Scalar::multiplicity);
  point.cos_phi = scalar(Scalar::cos_phi);
  point.cos_2phi = scalar(Scalar::cos_2phi);
  point.cos_3phi = scalar(Scalar::cos_3phi);
  if (spec.model.dijet) {
    point.cos_2phi_over_cos_phi = scalar(Scalar::cos_2phi_over_cos_phi);
    point.cos_3phi_over_cos_phi = scalar(Scalar::cos_3phi_over_cos_phi);
    point.cos_3phi_over_cos_2phi = scalar(Scalar::cos_3phi_over_cos_2phi);
  }
  if (const MaybeEstimate square = scalar(Scalar::multiplicity_squared); square && point.multiplicity) {
    const double mean = point.multiplicity->value;
    point.multiplicity_sd = std::sqrt(std::max(square->value - mean * mean, 0.0));
  }
  const RatioSums weight = entry_of(tallies, Series::scalars, Scalar::weight);
  point.effective_ladders = weight.a > 0 ? weight.b * weight.b / weight.a : 0;
}

/// Running sums of floats end a rounding error away from the bounds and the fixed ends, which are known.
Profile summarise_profile(const PointSpec& spec, const Tallies& tallies) {
  const auto curve = [&](Series series, double highest) {
    Curve values = estimates(tallies[series]);
    values.resize(spec.bins + 1);
    for (MaybeEstimate& estimate : values) {
      if (estimate) estimate->value = std::clamp(estimate->value, 0.0, highest);
    }
    return values;
  };
  Profile profile{profile_points(spec.Y, spec.bins), curve(Series::abs_log_q, HUGE_VAL),
                  curve(Series::density, HUGE_VAL), curve(Series::hard_fraction, 1),
                  curve(Series::multi_regge_fraction, 1)};
  if (!spec.model.dijet && profile.abs_log_q.back()) {
    profile.abs_log_q.back() = Estimate{2 * std::abs(portable::log(spec.model.q_b / spec.model.q_a)), 0};
    profile.hard_fraction.back() = Estimate{spec.model.q_b > 1 ? 1.0 : 0.0, 0};
  }
  return profile;
}

Histogram summarise_phi(const Tallies& tallies) {
  Histogram histogram{profile_points(std::numbers::pi, phi_bins),
                      estimates(tallies[Series::phi_distribution])};
  histogram.density.resize(phi_bins);
  return histogram;
}

MetropolisSummary summarise_moves(const PointSpec& spec, const Tallies& tallies) {
  const auto share = [&](MoveEntry move) {
    const RatioSums sums = entry_of(tallies, Series::metropolis_moves, move);
    return sums.b > 0 ? std::optional(sums.a / sums.b) : std::nullopt;
  };
  MetropolisSummary summary;
  summary.sweeps = spec.sweeps;
  summary.rapidity_acceptance = share(MoveEntry::rapidity);
  summary.momentum_acceptance = share(MoveEntry::momentum);
  summary.block_acceptance = share(MoveEntry::block);
  return summary;
}

}  // namespace

void summarise_ladders(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  summarise_scalars(spec, tallies, point);
  point.multiplicity_distribution = open_histogram(tallies[Series::multiplicity_distribution]);
  point.rung_interval = estimates(tallies[Series::rung_interval]);
  point.profile = summarise_profile(spec, tallies);
  point.fits = ProfileFitter(spec.Y, spec.bins).fits(tallies);
  if (spec.model.dijet) point.phi_distribution = summarise_phi(tallies);
  if (spec.sweeps > 0) point.metropolis = summarise_moves(spec, tallies);
}

double effective_batches(const Tallies& tallies) {
  const RatioSums sums = entry_of(tallies, Series::scalars, Scalar::multiplicity);
  return sums.bb > 0 ? sums.b * sums.b / sums.bb : 0;
}

}  // namespace bfkl
