// The proton's end, evolved once on one grid for every x and Q^2 within a wide range. Without dy_min or the
// constraint only: they need an evolution for each point.
#pragma once

#include <memory>
#include <vector>

#include "processes/dis/structure_functions.hpp"
#include "solver/discretisation.hpp"
#include "solver/grid_point.hpp"
#include "solver/poisson.hpp"

namespace bfkl::dis {

/// What one first end sees of the evolved proton, as a function of Y.
class Probe {
 public:
  /// `first` and `counted` are as `add_poisson_mean` takes them.
  Probe(const solver::Vector& first, const std::vector<solver::Terms>& counted, double rate);

  solver::GridPoint at(double Y) const;

 private:
  struct Term {
    double total = 0;
    double size = 0;  ///< the total if the states did not cancel
    double rungs = 0;
    double half_pairs = 0;
  };

  double rate_;
  std::vector<Term> terms_;
};

class EvolvedProton {
 public:
  /// The ranges are wide and fixed, so that no result depends on what else a scan holds.
  struct Range {
    double Q = 16;  ///< GeV
    double Y = 16;

    static Range around(double Q2, double Y);
    bool operator==(const Range&) const = default;
  };

  /// The last few are kept.
  static std::shared_ptr<const EvolvedProton> shared(const Model& model, const Proton& proton, Range range,
                                                     solver::Grid grid);

  EvolvedProton(const Model& model, const Proton& proton, Range range, solver::Grid grid);

  struct Photon {
    Probe both;
    Probe longitudinal;
  };
  Photon photon(const QuarkLoop& loop) const;

  /// f(x, k^2), the unintegrated gluon, and its integral over dk^2 / k^2 up to `k`, in GeV.
  Probe gluon_at(double k) const;
  Probe gluon_below(double k) const;

 private:
  double mu_;
  double norm_ = 1;  ///< of the proton's shape
  double rate_ = 0;
  std::vector<solver::Panel> panels_;
  std::vector<solver::Terms> counted_;
};

}  // namespace bfkl::dis
