#include "solver/evolution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/discretisation.hpp"
#include "solver/propagator.hpp"

namespace bfkl::solver {
namespace {

std::vector<double> projections(const Vector& row, const Powers& powers) {
  std::vector<double> values;
  for (const Vector& power : powers) values.push_back(dot(row, power));
  return values;
}

double weighted_sum(const std::vector<double>& weights, std::span<const double> values) {
  return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
}

/// Cuts the ladders at y: the part before the cut evolves from the left, the part after it from the right.
class ProfileCuts {
 public:
  ProfileCuts(const Model& model, const Problem& problem, const Propagator& propagator, const Powers& after,
              const Powers& rungs_after)
      : propagator_(propagator),
        before_(propagator.from_left(problem.first)),
        after_(after),
        rungs_after_(rungs_after),
        abs_log_q_(model.dijet ? 0 : problem.states.size()),
        hard_(problem.states.size()) {
    const std::vector<double>& t = problem.states.t;
    const double q_a = std::sinh(to_t(model, model.q_a));
    for (std::size_t i = 0; i < abs_log_q_.size(); ++i) {
      abs_log_q_[i] = 2 * std::abs(std::log(std::sinh(t[i]) / q_a));
    }
    for (std::size_t i = 0; i < t.size(); ++i) hard_[i] = t[i] > to_t(model, hard_momentum) ? 1 : 0;
  }

  GridProfile profile(double Y, std::size_t bins, double total) const {
    const auto place = [&](double bin) { return std::clamp(bin / static_cast<double>(bins), 0.0, 1.0) * Y; };
    GridProfile profile;
    double rungs_left = rungs_beyond(0, Y);
    for (std::size_t i = 0; i <= bins; ++i) {
      const auto bin = static_cast<double>(i);
      const Vector share =
          propagator_.at(place(bin), before_) * propagator_.at(Y - place(bin), after_) / total;
      if (abs_log_q_.size() > 0) profile.abs_log_q.push_back(dot(share, abs_log_q_));
      profile.hard_fraction.push_back(dot(share, hard_));
      const double rungs_next = rungs_beyond(place(bin + 0.5), Y);
      profile.density.push_back((rungs_left - rungs_next) / total / (place(bin + 0.5) - place(bin - 0.5)));
      rungs_left = rungs_next;
    }
    return profile;
  }

 private:
  double rungs_beyond(double y, double Y) const {
    return dot(propagator_.at(y, before_), propagator_.at(Y - y, rungs_after_));
  }

  const Propagator& propagator_;
  Powers before_;
  const Powers& after_;
  const Powers& rungs_after_;
  Vector abs_log_q_;
  Vector hard_;
};

/// All that comes from m = 0.
std::vector<GridPoint> evolve_mean(const Model& model, const Problem& problem, const Propagator& propagator,
                                   std::span<const double> rapidities, std::size_t bins) {
  const Powers powers = propagator.from_right(problem.last);
  const Powers counts = propagator.count_rungs(powers);
  const std::vector<double> totals = projections(problem.first, powers);
  const std::vector<double> rungs = projections(problem.first, counts);
  const std::vector<double> half_pairs = projections(problem.first, propagator.count_rungs(counts));
  std::optional<ProfileCuts> cuts;
  if (bins > 0) cuts.emplace(model, problem, propagator, powers, counts);

  std::vector<GridPoint> points;
  for (const double Y : rapidities) {
    const std::vector<double> weights = propagator.weights(Y);
    const double total = weighted_sum(weights, totals);
    points.push_back({
        .harmonics = {total},
        .derivative = propagator.rate() * (weighted_sum(weights, std::span(totals).subspan(1)) - total),
        .rungs = weighted_sum(weights, rungs),
        .rung_pairs = 2 * weighted_sum(weights, half_pairs),
        .noise = 2e-8 + 1e-10 * propagator.rate() * Y,
        .profile = cuts ? cuts->profile(Y, bins, total) : GridProfile{},
    });
  }
  return points;
}

}  // namespace

std::vector<GridPoint> evolve(const Model& model, std::span<const double> rapidities,
                              const SolverOptions& options, Grid grid) {
  const double Y_max = *std::max_element(rapidities.begin(), rapidities.end());
  MeshPlan plan = plan_for_points(model, Y_max, grid);
  if (options.bins > 0) add_profile_cuts(model, plan);
  const Problem problem = discretise(model, make_mesh(plan), options.azimuthal ? max_harmonics : 1);
  const double growth = largest_omega(model);

  std::vector<GridPoint> points =
      evolve_mean(model, problem, Propagator(problem.states, 0, growth, Y_max), rapidities, options.bins);
  for (std::size_t m = 1; m < problem.states.kernels.size(); ++m) {
    const Propagator propagator(problem.states, m, growth / 3, Y_max);
    const std::vector<double> sums = projections(problem.first, propagator.from_right(problem.last));
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i].harmonics.push_back(weighted_sum(propagator.weights(rapidities[i]), sums));
    }
  }
  return points;
}

}  // namespace bfkl::solver
