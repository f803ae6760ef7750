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

constexpr Result profile_result(std::string_view name, std::string_view description) {
  return {.name = name, .kind = ResultKind::curve, .description = description, .variable = {"y"}};
}

class Profiles : public Observable {
 public:
  explicit Profiles(const PointSpec& spec)
      : Y_(spec.Y),
        dy_min_(spec.model.dy_min),
        ends_(ends_of(spec.model)),
        fitter_(spec.Y, spec.bins),
        abs_log_q_(spec.bins + 1),
        density_(spec.bins + 1) {}

 private:
  static constexpr TallyId abs_log_q_sums{3};
  static constexpr TallyId density_sums{4};
  static constexpr TallyId hard_sums{5};
  static constexpr TallyId multi_regge_sums{6};
  static constexpr std::array<Result, 5> results{{
      {"profile.y", ResultKind::numbers, "the rapidities of the profiles"},
      profile_result("profile.abs_log_q", "mean |ln(q^2/q_a^2)| of the propagator that spans y"),
      profile_result("profile.density", "rungs per unit rapidity"),
      profile_result("profile.hard_fraction", "share of propagators above 1 GeV"),
      profile_result("profile.multi_regge_fraction", "share of rungs whose preceding interval is over 1"),
  }};

  void add(const Batch& batch, Tallies& tallies) override {
    if (!batch.ladders->has_rungs) return;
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
    const Sample sample = rung_sample(tallies);
    point.declare(results);
    fitter_.summarise(estimates(tallies[abs_log_q_sums]), tallies, point);
    const std::size_t bins = density_.size() - 1;
    const std::vector<double> y = equal_edges(0, Y_, bins);
    const double half_width = Y_ / 2 / static_cast<double>(bins);
    JudgedCurve abs_log_q, density, hard, multi_regge;
    const auto add = [&](JudgedCurve& curve, JudgedEstimate entry, double highest) {
      if (entry.value && negative_weight(tallies) == 0)
        entry.value->value = std::clamp(entry.value->value, 0.0, highest);
      append(curve, entry);
    };
    for (std::size_t i = 0; i <= bins; ++i) {
      const auto sums = [&](TallyId tally) { return tallies[Slot{tally, i}]; };
      const auto certain = [&](TallyId tally, double value) {
        JudgedEstimate entry = sample.ratio(sums(tally));
        if (entry.value) entry.value = Estimate{value, 0};
        return entry;
      };
      const bool is_end = i == 0 || i == bins;
      const bool is_fixed = is_end && !ends_.are_free();
      const double q = i == 0 ? ends_.q_a : ends_.q_b;
      const bool has_no_rung =
          std::min(y[i], Y_ - y[i]) + half_width <= dy_min_ && sums(density_sums).aa == 0;
      const bool has_no_long_interval = y[i] + half_width <= 1 && sums(multi_regge_sums).aa == 0;
      add(abs_log_q,
          i == 0 || is_fixed ? certain(abs_log_q_sums, 2 * std::abs(portable::log(q / ends_.q_a)))
                             : sample.mean(sums(abs_log_q_sums), 1),
          HUGE_VAL);
      add(density,
          has_no_rung ? certain(density_sums, 0)
                      : sample.bin(sums(density_sums), (is_end ? 1 : 0.5) / half_width),
          HUGE_VAL);
      add(hard, is_fixed ? certain(hard_sums, q > 1 ? 1 : 0) : sample.bin(sums(hard_sums)), 1);
      add(multi_regge,
          has_no_long_interval ? certain(multi_regge_sums, 0) : sample.bin(sums(multi_regge_sums)), 1);
    }
    point.set("profile.y", y);
    point.set("profile.abs_log_q", abs_log_q);
    point.set("profile.density", density);
    point.set("profile.hard_fraction", hard);
    point.set("profile.multi_regge_fraction", multi_regge);
  }

  double Y_;
  double dy_min_;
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
