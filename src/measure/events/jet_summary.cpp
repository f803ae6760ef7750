#include "measure/events/jet_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "core/portable_math.hpp"
#include "measure/events/jet_tally.hpp"
#include "measure/observables/profile_fits.hpp"

namespace bfkl {
namespace {

/// Below this, the scatter of the batches may miss the error by far, and with none it is 0.
constexpr double fewest_ladders_of_a_kind = 30;

Histogram per_unit(std::vector<double> edges, Curve counts) {
  counts.resize(edges.size() - 1);
  for (std::size_t bin = 0; bin < counts.size(); ++bin) {
    const double width = edges[bin + 1] - edges[bin];
    if (MaybeEstimate& count = counts[bin]) count = Estimate{count->value / width, count->error / width};
  }
  return {std::move(edges), std::move(counts)};
}

std::vector<double> pt_edges(double pt_min, std::size_t bins) {
  std::vector<double> edges;
  for (std::size_t edge = 0; edge <= std::max<std::size_t>(bins, 1); ++edge) {
    const double decades = static_cast<double>(edge) / jet_pt_bins_per_decade;
    edges.push_back(pt_min * portable::exp(decades * std::numbers::ln10));
  }
  return edges;
}

/// Nearly all accepted ladders have the weight 1, so their weights count them.
void warn_of_rare_kinds(const std::vector<RatioSums>& by_count, PointSummary& point) {
  const auto warn_if_few = [&](double ladders, const char* kind, const char* doubtful) {
    if (ladders >= fewest_ladders_of_a_kind) return false;
    point.warnings.push_back(
        fmt::format("jets: about {:.0f} accepted ladders have {}, too few for a reliable error on {}; raise "
                    "scan.samples or change jets.pt_min",
                    ladders, kind, doubtful));
    return true;
  };
  double with_several = 0;
  for (std::size_t count = 2; count < by_count.size(); ++count) with_several += by_count[count].a;
  const double with_one = by_count.size() > 1 ? by_count[1].a : 0;
  if (warn_if_few(with_one + with_several, "a jet", "any jet observable")) return;
  warn_if_few(with_several, "two jets or more", "mean_gap");
  warn_if_few(by_count.front().a, "no jet", "gap_fraction");
}

}  // namespace

void summarise_jets(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  if (!spec.jets) return;
  JetSummary& jets = point.jets.emplace();
  Curve scalars = estimates(tallies[Series::jet_scalars]);
  scalars.resize(jet_scalar_count);
  jets.multiplicity = scalars[static_cast<std::size_t>(JetScalar::multiplicity)];
  jets.mean_gap = scalars[static_cast<std::size_t>(JetScalar::mean_gap)];
  const std::vector<RatioSums>& by_pt = tallies[Series::jet_pt];
  jets.pt = per_unit(pt_edges(spec.jets->pt_min, by_pt.size()), open_histogram(by_pt));
  jets.rapidity = per_unit(profile_points(spec.Y, spec.bins), estimates(tallies[Series::jet_rapidity]));

  const std::vector<RatioSums>& by_count = tallies[Series::jet_count];
  if (by_count.empty()) return;
  jets.multiplicity_distribution = open_histogram(by_count);
  jets.gap_fraction = jets.multiplicity_distribution.front();
  warn_of_rare_kinds(by_count, point);
}

}  // namespace bfkl
