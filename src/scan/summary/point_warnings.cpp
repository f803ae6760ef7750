#include "scan/summary/point_warnings.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "measure/observables/ladder_summary.hpp"

namespace bfkl {
namespace {

constexpr double fewest_ladders = 200;
constexpr double fewest_batches = 10;
constexpr double smallest_moment = 1e-3;

/// Above this share of the squared weights' own variance, a few ladders decide the error.
constexpr double largest_variance_of_variance = 0.02;

/// A guide that leaves weights this uneven may also have missed a part of the ladders altogether.
constexpr double largest_relative_variance = 20;

void doubt(PointSummary& point, std::string warning) {
  point.warnings.push_back(std::move(warning));
  point.unreliable = true;
}

void check_exact_weights(const ChainTotals& totals, PointSummary& point) {
  const RatioSums& weight = totals.weight;
  if (weight.aa * weight.b > (1 + largest_relative_variance) * weight.a * weight.a) {
    doubt(point,
          "the weights are very uneven, so the errors may be too small; raise scan.samples until two seeds "
          "agree, "
          "and compare with `bfklmpi solve`");
  } else if (totals.weight_fourths > largest_variance_of_variance * weight.aa * weight.aa) {
    doubt(point,
          "a few large weights dominate, so the errors are unreliable; raise scan.samples or scan.chains");
  }
}

void check_moments(PointSummary& point) {
  std::string names;
  for (const auto& [name, moment] :
       {std::pair{"cos_phi", point.cos_phi}, std::pair{"cos_2phi", point.cos_2phi},
        std::pair{"cos_3phi", point.cos_3phi}}) {
    if (moment && moment->value < smallest_moment)
      names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  if (names.empty()) return;
  point.warnings.push_back(
      fmt::format("{}: azimuthal moments below 1e-3 are carried by rare short ladders, so their errors are "
                  "too small; allow "
                  "1e-5 more, or use `bfklmpi solve`",
                  names));
}

}  // namespace

void add_point_warnings(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                        PointSummary& point) {
  if (totals.trials == 0) return;
  const double ladders = point.effective_ladders.value_or(0);
  const bool few_accepted =
      spec.method == Method::exact && static_cast<double>(totals.accepted) < fewest_ladders;
  if (ladders < fewest_ladders || few_accepted || effective_batches(tallies) < fewest_batches) {
    doubt(point,
          fmt::format(
              "too few ladders ({:.0f} effective) for reliable errors; raise scan.samples or scan.chains",
              ladders));
  } else if (spec.method == Method::exact) {
    check_exact_weights(totals, point);
  }
  if (totals.weight.estimate() && !point.green && !point.ratio_to_born && !point.sigma) {
    doubt(point, fmt::format("the cross section, about exp({:.0f}), is outside the range of a double; lower "
                             "model.dy_min or bring the ends nearer to model.mu",
                             totals.log_bound));
  }
  check_moments(point);
}

}  // namespace bfkl
