// The means of cos(m phi) = C_m/C_0, where phi is the angle between the two ends and C_m is the m-th moment
// of the cross section. Given its magnitudes, a ladder has <cos m phi> = rho^m, so no angle need be drawn.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "measure/observables/observable.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class AzimuthalMoments : public Observable {
 public:
  explicit AzimuthalMoments(const PointSpec& spec) : free_ends_(ends_of(spec.model).are_free()) {}

 private:
  static constexpr std::string_view section =
      "Azimuthal moments C_m of the cross section; <cos m phi> = C_m/C_0";
  static constexpr std::array<Result, 6> results{{
      {"cos_phi", ResultKind::estimate, "mean cos(phi) between the ends, C_1/C_0", "1", {"<cos phi>"}},
      {"cos_2phi", ResultKind::estimate, "mean cos(2 phi), C_2/C_0", "1", {"<cos 2phi>"}},
      {"cos_3phi", ResultKind::estimate, "mean cos(3 phi), C_3/C_0", "1", {"<cos 3phi>", section, true}},
      {"cos_2phi_over_cos_phi", ResultKind::estimate, "C_2/C_1, for free ends", "1", {"C_2/C_1", section}},
      {"cos_3phi_over_cos_phi", ResultKind::estimate, "C_3/C_1, for free ends", "1", {"C_3/C_1", section}},
      {"cos_3phi_over_cos_2phi", ResultKind::estimate, "C_3/C_2, for free ends", "1", {"C_3/C_2", section}},
  }};
  /// The m of each result's numerator and denominator. Their sums follow `first` in this order.
  static constexpr std::array<std::array<std::size_t, 2>, 6> ratios{
      {{1, 0}, {2, 0}, {3, 0}, {2, 1}, {3, 1}, {3, 2}}};
  static constexpr Slot first{Series{0}, 3};

  void add(const Batch& batch, Tallies& tallies) override {
    std::array<double, 3> cos{};
    for (std::size_t i = 0; i < batch.ladders->count; ++i) {
      const double weight = batch.ladders->weight[i];
      const double rho = batch.ladders->cos_phi[i];
      cos = {cos[0] + weight * rho, cos[1] + weight * rho * rho, cos[2] + weight * rho * rho * rho};
    }
    const std::array moments{batch.weight, cos[0], cos[1], cos[2]};
    const std::span<RatioSums> sums = tallies.entries(first.series, first.index + ratios.size());
    for (std::size_t i = 0; i < ratios.size(); ++i)
      sums[first.index + i].add_unit(moments[ratios[i][0]], moments[ratios[i][1]]);
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    constexpr double smallest_moment = 1e-3;
    point.declare(results);
    std::vector<std::string_view> small;
    for (std::size_t i = 0; i < (free_ends_ ? 6 : 3); ++i) {
      point.set(results[i].name, tallies[{first.series, first.index + i}].estimate());
      const MaybeEstimate numerator = point.estimate(results[ratios[i][0] - 1].name);
      if (numerator && std::abs(numerator->value) < smallest_moment) small.push_back(results[i].name);
    }
    if (small.empty()) return;
    point.warnings.push_back(
        fmt::format("{}: azimuthal moments below 1e-3 are carried by rare short ladders, so their errors are "
                    "too small; allow 1e-5 more, or use `bfklmpi solve`",
                    fmt::join(small, ", ")));
  }

  bool free_ends_;
};

}  // namespace

std::unique_ptr<Observable> make_azimuthal_moments(const PointSpec& spec) {
  return std::make_unique<AzimuthalMoments>(spec);
}

}  // namespace bfkl
