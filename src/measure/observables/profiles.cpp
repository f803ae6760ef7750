// What changes along the ladder (Figs. 2 and 3 of hep-ph/9610528), at equally spaced rapidities.
#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "measure/observables/observable.hpp"
#include "measure/observables/profile_fits.hpp"
#include "measure/observables/signs.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class Profiles : public Observable {
 public:
  explicit Profiles(const PointSpec& spec)
      : Y_(spec.Y),
        ends_(ends_of(spec.model)),
        fitter_(spec.Y, spec.bins),
        abs_log_q_(spec.bins + 1),
        density_(spec.bins + 1) {}

 private:
  static constexpr Series abs_log_q_sums{3};
  static constexpr Series density_sums{4};
  static constexpr Series hard_sums{5};
  static constexpr Series multi_regge_sums{6};
  static constexpr std::array<Result, 5> results{{
      {"profile.y", ResultKind::numbers, "the rapidities of the profiles"},
      {"profile.abs_log_q", ResultKind::curve, "mean |ln(q^2/q_a^2)| of the propagator that spans y"},
      {"profile.density", ResultKind::curve, "rungs per unit rapidity"},
      {"profile.hard_fraction", ResultKind::curve, "share of propagators above 1 GeV"},
      {"profile.multi_regge_fraction", ResultKind::curve,
       "share of rungs whose preceding interval is over 1"},
  }};

  void add(const Batch& batch, Tallies& tallies) override {
    const std::size_t points = density_.size();
    const std::span<RatioSums> abs_log_q = tallies.entries(abs_log_q_sums, points);
    const std::span<RatioSums> density = tallies.entries(density_sums, points);
    const std::span<RatioSums> hard = tallies.entries(hard_sums, points);
    const std::span<RatioSums> multi_regge = tallies.entries(multi_regge_sums, points);
    const double bins_per_y = static_cast<double>(points - 1) / Y_;
    const double weight = batch.weight;

    double abs_log_q_here = 0;
    double hard_here = batch.hard_at_start;
    for (std::size_t point = 0; point < points; ++point) {
      const bool is_last = point + 1 == points;
      const HalfBin before = point > 0 ? batch.rungs.half_bin(2 * point - 1) : HalfBin{};
      const HalfBin after = is_last ? HalfBin{} : batch.rungs.half_bin(2 * point);
      abs_log_q_here += before.abs_log_q_change;
      hard_here += before.hard_change;
      const double rungs = double{before.rungs} + after.rungs;
      abs_log_q_[point] = abs_log_q_here;
      density_[point] = rungs * bins_per_y * (point == 0 || is_last ? 2 : 1);

      abs_log_q[point].add_unit(abs_log_q_here, weight);
      density[point].add_unit(density_[point], weight);
      hard[point].add_unit(hard_here, weight);
      multi_regge[point].add_unit(double{before.multi_regge_rungs} + after.multi_regge_rungs, rungs);
      abs_log_q_here += after.abs_log_q_change;
      hard_here += after.hard_change;
    }
    fitter_.add(abs_log_q_, density_, weight, tallies);
  }

  /// Running sums of floats end a rounding error away from the bounds and the fixed ends, which are known.
  /// Under signed weights a share has no bounds.
  void summarise(const Tallies& tallies, PointSummary& point) const override {
    const bool bounded = negative_weight(tallies) == 0;
    const auto curve = [&](Series series, double highest) {
      Curve values = estimates(tallies[series]);
      values.resize(density_.size());
      for (MaybeEstimate& estimate : values) {
        if (estimate && bounded) estimate->value = std::clamp(estimate->value, 0.0, highest);
      }
      return values;
    };
    Curve abs_log_q = curve(abs_log_q_sums, HUGE_VAL);
    Curve hard = curve(hard_sums, 1);
    if (!ends_.are_free() && abs_log_q.back()) {
      abs_log_q.back() = Estimate{2 * std::abs(portable::log(ends_.q_b / ends_.q_a)), 0};
      hard.back() = Estimate{ends_.q_b > 1 ? 1.0 : 0.0, 0};
    }
    point.declare(results);
    point.set("profile.y", profile_points(Y_, density_.size() - 1));
    point.set("profile.abs_log_q", abs_log_q);
    point.set("profile.density", curve(density_sums, HUGE_VAL));
    point.set("profile.hard_fraction", hard);
    point.set("profile.multi_regge_fraction", curve(multi_regge_sums, 1));
    fitter_.summarise(estimates(tallies[abs_log_q_sums]), tallies, point);
  }

  double Y_;
  Ends ends_;
  ProfileFitter fitter_;
  std::vector<double> abs_log_q_;
  std::vector<double> density_;
};

}  // namespace

std::unique_ptr<Observable> make_profiles(const PointSpec& spec) {
  return std::make_unique<Profiles>(spec);
}

}  // namespace bfkl
