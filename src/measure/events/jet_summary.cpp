#include "measure/events/jet_summary.hpp"

#include <array>

#include "measure/events/jet_tally.hpp"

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
    {.name = "jets.multiplicity_distribution",
     .kind = ResultKind::curve,
     .description = "share of events with j jets, from j = 0",
     .variable = {.name = "j", .first = 0}},
    {.name = "jets.pt",
     .kind = ResultKind::histogram,
     .description = "jets an event, per unit of transverse momentum",
     .units = "GeV^-1",
     .variable = {"pt", "GeV"}},
    {.name = "jets.rapidity",
     .kind = ResultKind::histogram,
     .description = "jets an event, per unit of rapidity",
     .variable = {"y"}},
}};

}  // namespace

void summarise_jets(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  point.declare(jet_results);
  if (spec.jets) JetTally(*spec.jets, spec.Y, spec.bins).summarise(tallies, point);
}

}  // namespace bfkl
