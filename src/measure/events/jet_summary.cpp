#include "measure/events/jet_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/portable_math.hpp"
#include "measure/events/jet_tally.hpp"
#include "measure/observables/profile_fits.hpp"

namespace bfkl {
namespace {

constexpr std::array<Result, 6> jet_results{{
    {"jets.multiplicity",
     ResultKind::estimate,
     "jets above pt_min in an event",
     "1",
     {"multiplicity", "Jets"},
     "jet_multiplicity"},
    {"jets.mean_gap",
     ResultKind::estimate,
     "rapidity between neighbouring jets",
     "1",
     {"mean_gap", "Jets"},
     "jet_mean_gap"},
    {"jets.gap_fraction",
     ResultKind::estimate,
     "share of events with no jet between the ends",
     "1",
     {"gap_fraction", "Jets"},
     "jet_gap_fraction"},
    {"jets.multiplicity_distribution", ResultKind::curve, "share of events with j jets, from j = 0"},
    {"jets.pt", ResultKind::histogram, "jets an event, per unit of transverse momentum", "GeV^-1"},
    {"jets.rapidity", ResultKind::histogram, "jets an event, per unit of rapidity"},
}};

/// Below this, the scatter of the batches may miss the error by far, and with none it is 0.
constexpr double fewest_ladders_of_a_kind = 30;

std::vector<double> pt_edges(double pt_min, std::size_t bins) {
  std::vector<double> edges;
  for (std::size_t edge = 0; edge <= std::max<std::size_t>(bins, 1); ++edge) {
    const double decades = static_cast<double>(edge) / jet_pt_bins_per_decade;
    edges.push_back(pt_min * portable::exp(decades * std::numbers::ln10));
  }
  return edges;
}

constexpr const char* all_jet_results =
    "jets.multiplicity, jets.mean_gap, jets.gap_fraction or the jets' curves";

/// Nearly all accepted ladders have the weight 1 or -1. N of them with the mean sign s have the weight N s,
/// and are worth N s^2 ladders without signs.
void warn_of_rare_kinds(const Tallies& tallies, PointSummary& point) {
  constexpr double fewest_signed_ladders = 200;
  const std::vector<RatioSums>& by_count = tallies[jet_count_sums];
  const double net = by_count.front().b;
  const double negative = tallies[jet_sign_sums].a;
  const double sign = negative > 0 ? net / (net + 2 * negative) : 1;
  if (std::abs(sign) < 0.5 && net * sign < fewest_signed_ladders) {
    point.warnings.push_back(
        fmt::format("jets: the signs of the ladders with angles cancel too far (mean sign {:.2g}) for a "
                    "reliable error on {}; "
                    "lower Y or alpha_s, or raise scan.samples",
                    sign, all_jet_results));
    return;
  }
  const auto warn_if_few = [&](double weight, const char* kind, const char* doubtful) {
    const double ladders = std::abs(weight * sign);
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
  if (warn_if_few(with_one + with_several, "a jet", all_jet_results)) return;
  warn_if_few(with_several, "two jets or more", "jets.mean_gap");
  warn_if_few(by_count.front().a, "no jet", "jets.gap_fraction");
}

}  // namespace

void summarise_jets(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  point.declare(jet_results);
  if (!spec.jets) return;
  point.set("jets.multiplicity", tallies[jet_multiplicity_sums].estimate());
  point.set("jets.mean_gap", tallies[jet_gap_sums].estimate());
  const std::vector<RatioSums>& by_pt = tallies[jet_pt_sums];
  point.set("jets.pt", per_unit(pt_edges(spec.jets->pt_min, by_pt.size()), open_histogram(by_pt)));
  point.set("jets.rapidity",
            per_unit(profile_points(spec.Y, spec.bins), estimates(tallies[jet_rapidity_sums])));

  const std::vector<RatioSums>& by_count = tallies[jet_count_sums];
  if (by_count.empty()) return;
  point.set("jets.multiplicity_distribution", open_histogram(by_count));
  point.set("jets.gap_fraction", by_count.front().estimate());
  warn_of_rare_kinds(tallies, point);
}

}  // namespace bfkl
