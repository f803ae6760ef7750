#include "solver/evolution.hpp"

#include <algorithm>
#include <cmath>

#include "solver/mesh_plans.hpp"
#include "solver/propagator.hpp"

namespace bfkl::solver {
namespace {

/// Cuts the ladders at y: the part before the cut evolves from the left, the part after it from the right.
class ProfileCuts {
 public:
  ProfileCuts(const Setup& setup, const Problem& problem, const Propagator& propagator, const Terms& after,
              const Terms& rungs_after)
      : problem_(problem),
        propagator_(propagator),
        before_(propagator.from_left(problem.first)),
        after_(after),
        rungs_after_(rungs_after),
        abs_log_q_(setup.has_free_ends() ? 0 : problem.size()),
        hard_(problem.size()) {
    for (std::size_t i = 0; i < abs_log_q_.size(); ++i) {
      abs_log_q_[i] = 2 * std::abs(std::log(std::sinh(problem.t[i]) / std::sinh(setup.a.t)));
    }
    for (std::size_t i = 0; i < hard_.size(); ++i)
      hard_[i] = problem.t[i] > setup.to_t(hard_momentum) ? 1 : 0;
  }

  GridProfile profile(double Y, std::size_t bins) const {
    const auto place = [&](double bin) { return std::clamp(bin / static_cast<double>(bins), 0.0, 1.0) * Y; };
    const Vector missed = problem_.missed_without_rungs() * std::exp(-Y * problem_.decay);
    GridProfile profile;
    double rungs_left = rungs_beyond(0, Y);
    for (std::size_t i = 0; i <= bins; ++i) {
      const auto bin = static_cast<double>(i);
      const Vector share =
          propagator_.at(place(bin), before_) * propagator_.at(Y - place(bin), after_) + missed;
      if (abs_log_q_.size() > 0) profile.abs_log_q.push_back(dot(share, abs_log_q_));
      profile.hard_fraction.push_back(dot(share, hard_));
      const double rungs_next = rungs_beyond(place(bin + 0.5), Y);
      profile.density.push_back((rungs_left - rungs_next) / (place(bin + 0.5) - place(bin - 0.5)));
      rungs_left = rungs_next;
    }
    return profile;
  }

 private:
  double rungs_beyond(double y, double Y) const {
    return dot(propagator_.at(y, before_), propagator_.at(Y - y, rungs_after_));
  }

  const Problem& problem_;
  const Propagator& propagator_;
  Terms before_;
  const Terms& after_;
  const Terms& rungs_after_;
  Vector abs_log_q_;
  Vector hard_;
};

std::vector<GridPoint> evolve_without_delays(const Setup& setup, const Problem& problem,
                                             std::span<const double> rapidities, std::size_t bins) {
  std::vector<GridPoint> points;
  for (const double Y : rapidities)
    points.push_back(without_rungs(problem, problem.missed_without_rungs(), Y, 0));
  for (std::size_t m = 0; m < problem.kernels.size(); ++m) {
    const Propagator propagator(problem, m, std::ranges::max(rapidities));
    for (const EndFactors& factors : problem.factors) {
      std::vector<Terms> counted{propagator.from_right(problem.last * factors.last)};
      while (m == 0 && counted.size() < 3) counted.push_back(propagator.count_rungs(counted.back()));
      for (std::size_t i = 0; i < points.size(); ++i) {
        add_poisson_mean(problem.first * factors.first, counted, propagator.rate(), rapidities[i], m,
                         points[i]);
      }
      if (m > 0 || bins == 0) continue;
      const ProfileCuts cuts(setup, problem, propagator, counted[0], counted[1]);
      for (std::size_t i = 0; i < points.size(); ++i) points[i].profile = cuts.profile(rapidities[i], bins);
    }
  }
  return points;
}

}  // namespace

Method method_for(const Setup& setup, double Y) {
  constexpr double most_steps = 300;  // which cost as much as an inversion
  if (setup.is_constrained()) return Method::inversion;
  if (setup.model.dy_min == 0) return Method::no_delays;
  return Y < most_steps * setup.model.dy_min ? Method::steps : Method::inversion;
}

std::vector<GridPoint> evolve(const Setup& setup, const Problem& problem, std::span<const double> rapidities,
                              std::size_t bins, Grid grid) {
  const Method method = method_for(setup, std::ranges::max(rapidities));
  if (method == Method::no_delays) return evolve_without_delays(setup, problem, rapidities, bins);
  if (method == Method::steps) return evolve_in_steps(setup, problem, rapidities);
  return evolve_by_inversion(setup, problem, rapidities, grid);
}

}  // namespace bfkl::solver
