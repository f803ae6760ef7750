// The results at one (alpha_s, Y). Field names are those of the JSON summary.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/estimate.hpp"
#include "core/settings.hpp"

namespace bfkl {

struct AcceptanceSummary {
  std::uint64_t accepted = 0;
  std::uint64_t total = 0;
  std::optional<double> bound;  ///< method `exact` only
  MaybeEstimate sigma;
};

struct Profile {
  std::vector<double> y;  ///< bins + 1 points, as in each curve
  Curve abs_log_q;
  Curve density;
  Curve hard_fraction;
  Curve multi_regge_fraction;
};

/// abs_log_q^2 = diffusion_offset + diffusion_slope y, and density = c0 + c1 sqrt(y), on y_min <= y <= y_max.
struct ProfileFits {
  double y_min = 0;
  double y_max = 0;
  MaybeEstimate diffusion_slope;
  MaybeEstimate diffusion_offset;
  MaybeEstimate c0;
  MaybeEstimate c1;
};

struct MetropolisSummary {
  std::uint64_t sweeps = 0;
  // The share of each move's attempts that were accepted.
  std::optional<double> rapidity_acceptance;
  std::optional<double> momentum_acceptance;
  std::optional<double> block_acceptance;
  // Method `paper` only.
  std::optional<double> autocorrelation_time;  ///< in sweeps
  std::optional<double> r_hat;
};

struct JetSummary {
  MaybeEstimate multiplicity;
  MaybeEstimate mean_gap;           ///< in rapidity, between neighbouring jets
  MaybeEstimate gap_fraction;       ///< the share of events with no jet between the ends
  Curve multiplicity_distribution;  ///< entry j is the share of events with j jets
  Histogram pt;                     ///< jets an event and GeV
  Histogram rapidity;               ///< jets an event and unit of rapidity
};

struct PointSummary {
  std::optional<double> alpha_s;  ///< empty for the running coupling
  double Y = 0;
  Settings settings;   ///< the other scanned keys
  bool added = false;  ///< by the run, for the intercept
  std::uint64_t chains = 0;

  MaybeEstimate green;              ///< method `exact` and the solver, GeV^-2
  MaybeEstimate ratio_to_born;      ///< dijets, in place of `green`
  MaybeEstimate sigma;              ///< method `paper`, in place of `green`
  MaybeEstimate mean_ladder_sigma;  ///< method `paper`
  MaybeEstimate slope;
  MaybeEstimate multiplicity;
  MaybeEstimate cos_phi;
  MaybeEstimate cos_2phi;
  MaybeEstimate cos_3phi;
  MaybeEstimate cos_2phi_over_cos_phi;   ///< dijets
  MaybeEstimate cos_3phi_over_cos_phi;   ///< dijets
  MaybeEstimate cos_3phi_over_cos_2phi;  ///< dijets
  std::optional<double> multiplicity_sd;
  std::optional<double> effective_ladders;

  std::optional<AcceptanceSummary> acceptance;
  Curve multiplicity_distribution;  ///< entry n is P(n), from n = 0
  Curve rung_interval;              ///< entry N - 1 is the mean of dy_N
  std::optional<Profile> profile;
  std::optional<ProfileFits> fits;
  std::optional<Histogram> phi_distribution;  ///< dijets: of |phi| on 0 .. pi, where 0 is back to back
  std::optional<MetropolisSummary> metropolis;
  std::optional<JetSummary> jets;
  std::vector<std::string> warnings;
  bool unreliable = false;  ///< a warning casts doubt on the main estimate's error; not in the JSON
};

/// The cross section that a point leads with, and the name of its field.
struct MainResult {
  std::string name;
  MaybeEstimate estimate;
};

inline MainResult main_result(const PointSummary& point) {
  if (point.sigma) return {"sigma", point.sigma};
  return point.ratio_to_born ? MainResult{"ratio_to_born", point.ratio_to_born}
                             : MainResult{"green", point.green};
}

}  // namespace bfkl
