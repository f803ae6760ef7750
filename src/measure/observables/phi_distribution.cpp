// The distribution of the angle between two free ends.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/portable_math.hpp"
#include "core/search.hpp"
#include "measure/observables/observable.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class PhiDistribution : public Observable {
 public:
  explicit PhiDistribution(const PointSpec& spec)
      : angles_drawn_(spec.trials.angles_drawn || spec.model.kernel != KernelKind::ll) {
    if (!spec.trials.has_end_angle || !ends_of(spec.model).are_free()) return;
    for (std::size_t edge = 1; edge < bins; ++edge) {
      const double half_angle = std::numbers::pi / 2 * static_cast<double>(edge) / bins;
      half_tangents_.push_back(static_cast<float>(portable::sin(half_angle) / portable::cos(half_angle)));
      minus_cosines_.push_back(-portable::cos(2 * half_angle));
    }
  }

 private:
  static constexpr std::size_t bins = 36;
  static constexpr double per_radian = bins / std::numbers::pi;  ///< the sums are of densities
  static constexpr std::array<Result, 1> results{
      {{.name = "phi_distribution",
        .kind = ResultKind::histogram,
        .description = "of |phi| between free ends, from 0 (back to back) to pi",
        .variable = {"|phi|"}}}};

  void add(const Batch& batch, Tallies& tallies) override {
    if (half_tangents_.empty()) return;
    std::array<double, bins + 1> below{};
    if (batch.side->end_angles) {
      for (const auto [weight, cos_phi] : *batch.side->end_angles)
        below[1 + count_up_to(minus_cosines_.data(), bins - 1, -cos_phi)] += weight;
      std::partial_sum(below.begin(), below.end(), below.begin());
    } else {
      sum_phi_shares(*batch.ladders, half_tangents_, std::span(below).subspan(1, bins - 1));
      below.back() = batch.weight;
    }
    for (std::size_t bin = 0; bin < bins; ++bin)
      density_.fill_bin(bin, (below[bin + 1] - below[bin]) * per_radian);
    density_.end_batch(below.back(), tallies);
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    if (half_tangents_.empty()) return;
    const Sample sample = trial_sample(tallies);
    const std::vector<RatioSums> sums = density_.sums(tallies);
    JudgedCurve density;
    for (std::size_t bin = 0; bin < bins; ++bin)
      append(density, sample.bin(sums[bin], most_of_a_ladder(bin)));
    point.set("phi_distribution", JudgedHistogram{{density_.edges(), density.value}, density.reason});
  }

  /// A ladder with a drawn angle falls into one bin. A wrapped Cauchy density is at most 1/(pi sin phi) at an
  /// acute angle, and 1/pi beyond.
  double most_of_a_ladder(std::size_t bin) const {
    if (angles_drawn_ || bin == 0) return per_radian;
    return 1 / (std::numbers::pi * portable::sin(std::min(density_.edges()[bin], std::numbers::pi / 2)));
  }

  bool angles_drawn_;
  HistogramTally density_{{TallyId{8}}, equal_edges(0, std::numbers::pi, bins)};
  std::vector<float> half_tangents_;   ///< of the inner bin edges; none for fixed ends
  std::vector<double> minus_cosines_;  ///< likewise
};

}  // namespace

std::unique_ptr<Observable> make_phi_distribution(const PointSpec& spec) {
  return std::make_unique<PhiDistribution>(spec);
}

}  // namespace bfkl
