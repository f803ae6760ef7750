// The number of rungs n, and the mean interval before the N-th rung (Fig. 4 of hep-ph/9610528).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "measure/observables/observable.hpp"
#include "measure/observables/signs.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class Multiplicity : public Observable {
 public:
  explicit Multiplicity(const PointSpec& spec)
      : can_vary_(spec.trials.weighted &&
                  (ends_of(spec.model).are_free() || spec.Y > 3 * spec.model.dy_min)) {}

 private:
  static constexpr Slot mean{Series{0}, 0};
  static constexpr Slot mean_square{Series{0}, 1};
  static constexpr Series share_by_rungs{1};
  static constexpr Series interval_by_rung{2};
  static constexpr std::array<Result, 4> results{{
      {"multiplicity", ResultKind::estimate, "mean number of rungs", "1", {"<n>"}},
      {"multiplicity_sd", ResultKind::number, "standard deviation of the number of rungs"},
      {"multiplicity_distribution", ResultKind::curve, "share of ladders with n rungs, from n = 0"},
      {"rung_interval", ResultKind::curve, "mean rapidity interval before the N-th rung, from N = 1"},
  }};

  void add(const Batch& batch, Tallies& tallies) override {
    const std::vector<double>& by_rungs = batch.weight_by_rungs;
    const std::span<RatioSums> shares = tallies.entries(share_by_rungs, by_rungs.size());
    double rungs = 0;
    double squares = 0;
    for (std::size_t n = 0; n < by_rungs.size(); ++n) {
      rungs += by_rungs[n] * static_cast<double>(n);
      squares += by_rungs[n] * static_cast<double>(n * n);
      shares[n].add_unit(by_rungs[n], batch.weight);
    }
    tallies.add(mean, rungs, batch.weight);
    tallies.add(mean_square, squares, batch.weight);

    const std::span<RatioSums> intervals = tallies.entries(interval_by_rung, batch.rungs.intervals.size());
    double reaching = 0;
    for (std::size_t n = intervals.size(); n > 0; --n) {
      reaching += by_rungs[n];
      intervals[n - 1].add_unit(batch.rungs.intervals[n - 1], reaching);
    }
  }

  /// An outcome that few trials had, or none, is not in the errors.
  static void warn_of_one_count(PointSummary& point) {
    const Curve& shares = point.curve("multiplicity_distribution");
    for (std::size_t n = 0; n < shares.size(); ++n) {
      if (!shares[n]) continue;
      // A share that 50 ladders carry is 7 times its error.
      const double others = std::abs(1 - shares[n]->value);
      if (others > 0.05 || others > 7 * shares[n]->error + 1e-12) continue;
      point.warnings.push_back(
          fmt::format("multiplicity, slope{}: too few ladders have other than {} rungs, so these errors may "
                      "be too small; raise scan.samples, or use `bfklmpi solve`",
                      n == 0 ? ", cos_phi, cos_2phi, cos_3phi and their ratios" : "", n));
    }
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    const MaybeEstimate rungs = tallies[mean].estimate();
    point.set("multiplicity", rungs);
    point.set("multiplicity_distribution", open_histogram(tallies[share_by_rungs]));
    point.set("rung_interval", estimates(tallies[interval_by_rung]));
    if (can_vary_) warn_of_one_count(point);
    const MaybeEstimate square = tallies[mean_square].estimate();
    if (!rungs || !square) return;
    // Below zero it is rounding, or with signed weights a variance that has no root.
    const double variance = square->value - rungs->value * rungs->value;
    if (variance >= 0 || negative_weight(tallies) == 0)
      point.set("multiplicity_sd", std::sqrt(std::max(variance, 0.0)));
  }

  bool can_vary_;  ///< between fixed ends, dy_min may leave room for just one rung
};

}  // namespace

std::unique_ptr<Observable> make_multiplicity(const PointSpec& spec) {
  return std::make_unique<Multiplicity>(spec);
}

}  // namespace bfkl
