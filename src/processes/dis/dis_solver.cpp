#include "processes/dis/dis_solver.hpp"

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "processes/dis/evolved_proton.hpp"
#include "solver/evolution.hpp"
#include "solver/grid_pair.hpp"
#include "solver/mesh_plans.hpp"

namespace bfkl::dis {
namespace {

using solver::Grid;
using solver::GridPoint;

/// What one grid gives at one x.
struct GridSums {
  GridPoint both;
  GridPoint longitudinal;
  GridPoint charm;
  GridPoint charm_longitudinal;
  std::optional<GridPoint> gluon;
  std::optional<GridPoint> xg;

  void add(const Flavour& flavour, const GridPoint& its_both, const GridPoint& its_longitudinal) {
    both.add(its_both);
    longitudinal.add(its_longitudinal);
    if (flavour != dis::charm) return;
    charm = its_both;
    charm_longitudinal = its_longitudinal;
  }
};

/// With dy_min or the constraint, each flavour is a problem of its own.
GridSums sums_with_delays(const Model& model, const Collision& collision, double Y, Grid grid) {
  GridSums sums;
  for (const Flavour& flavour : flavours) {
    if (!flavour.is_open(model, collision.Q2, Y)) continue;
    const double Y_m = Y - flavour.shortfall(collision.Q2);
    const auto loop = std::make_shared<QuarkLoop>(model, collision.Q2, flavour);
    const solver::Setup setup(model, {.a = loop, .b = proton_end(collision.proton)});
    solver::Problem problem = solver::discretise(
        setup, solver::mesh_for_points(setup, Y_m, {.azimuthal = false}, grid), Y_m, 1, grid);
    solver::Vector& factor = problem.factors.front().first;
    factor = setup.scale;
    const GridPoint both = solver::evolve(setup, problem, std::span(&Y_m, 1), 0, grid).front();
    for (std::size_t i = 0; i < problem.size(); ++i) {
      const QuarkLoop::Parts phi = loop->parts(2 * std::log(std::sinh(problem.t[i]) * model.mu));
      factor[i] *= phi.longitudinal / phi.both;
    }
    sums.add(flavour, both, solver::evolve(setup, problem, std::span(&Y_m, 1), 0, grid).front());
  }
  return sums;
}

/// Everything at one Q^2 that an evolved proton gives for any x in its range.
class Probes {
 public:
  Probes(const Model& model, double Q2, const EvolvedProton& proton)
      : model_(model),
        Q2_(Q2),
        gluon_(proton.gluon_at(std::sqrt(Q2))),
        xg_(proton.gluon_below(std::sqrt(Q2))) {
    for (const Flavour& flavour : flavours) photons_.push_back(proton.photon(QuarkLoop(model, Q2, flavour)));
  }

  GridSums at(double Y) const {
    GridSums sums;
    for (std::size_t i = 0; i < flavours.size(); ++i) {
      if (!flavours[i].is_open(model_, Q2_, Y)) continue;
      const double Y_m = Y - flavours[i].shortfall(Q2_);
      sums.add(flavours[i], photons_[i].both.at(Y_m), photons_[i].longitudinal.at(Y_m));
    }
    sums.gluon = gluon_.at(Y);
    sums.xg = xg_.at(Y);
    return sums;
  }

 private:
  Model model_;
  double Q2_;
  std::vector<EvolvedProton::Photon> photons_;
  Probe gluon_;
  Probe xg_;
};

class CollisionSolver {
 public:
  CollisionSolver(Model model, Collision collision)
      : model_(std::move(model)), collision_(std::move(collision)) {
    // So that these do not tell evolved protons apart.
    model_.impact.reset();
    if (!collision_.proton.table) scale_ = std::exchange(collision_.proton.A, 1);
  }

  /// If the first two grids leave a point unreliable, it gets a third.
  SolvedCollision solve(double Y) {
    const GridSums fine = sums(Y, {1});
    const SolvedCollision solved = compare(Y, fine, sums(Y, {0}));
    return solved.ladders.unreliable ? compare(Y, sums(Y, {2}), fine) : solved;
  }

 private:
  GridSums sums(double Y, Grid grid) {
    if (model_.dy_min > 0 || model_.constraint != Constraint::none)
      return sums_with_delays(model_, collision_, Y, grid);
    const EvolvedProton::Range range = EvolvedProton::Range::around(collision_.Q2, Y);
    const std::pair key(range.Y, grid.level);
    if (!probes_.contains(key))
      probes_.try_emplace(key, model_, collision_.Q2,
                          *EvolvedProton::shared(model_, collision_.proton, range, grid));
    return probes_.at(key).at(Y);
  }

  SolvedCollision compare(double Y, const GridSums& fine, const GridSums& coarse) const {
    const auto solved = [&](const GridPoint& on_fine, const GridPoint& on_coarse) {
      constexpr double tables = 2e-7;  // of the photon, which both grids share
      return solver::compare_grids(Y, on_fine, on_coarse, scale_, tables, false);
    };
    const auto part = [&](GridPoint GridSums::*member, const Flavour& lightest) -> MaybeEstimate {
      return lightest.is_open(model_, collision_.Q2, Y) ? solved(fine.*member, coarse.*member).total
                                                        : Estimate{};
    };
    SolvedCollision result;
    result.ladders.Y = Y;
    result.ladders.total = Estimate{};
    if (light.is_open(model_, collision_.Q2, Y)) result.ladders = solved(fine.both, coarse.both);
    result.longitudinal = part(&GridSums::longitudinal, light);
    result.charm = part(&GridSums::charm, charm);
    result.charm_longitudinal = part(&GridSums::charm_longitudinal, charm);
    if (fine.gluon && coarse.gluon) result.gluon = solved(*fine.gluon, *coarse.gluon).total;
    if (fine.xg && coarse.xg) result.xg = solved(*fine.xg, *coarse.xg).total;
    return result;
  }

  Model model_;
  Collision collision_;
  double scale_ = 1;
  std::map<std::pair<double, int>, Probes> probes_;  ///< by the range's Y and the grid
};

}  // namespace

std::vector<SolvedCollision> solve_collisions(const Model& model, const Collision& collision,
                                              std::span<const double> rapidities) {
  CollisionSolver solver(model, collision);
  std::vector<SolvedCollision> solved;
  for (const double Y : rapidities) solved.push_back(solver.solve(Y));
  return solved;
}

}  // namespace bfkl::dis
