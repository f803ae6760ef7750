// The Laplace transform of the sum over a class of ladders, at one omega.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/resolvent.hpp"
#include "solver/transform.hpp"

namespace bfkl::solver {

/// Ladders that never go below the state `lowest`, but do go below `hard`.
struct LadderClass {
  std::size_t harmonic = 0;
  int rungs = 1;
  bool or_more = true;
  std::size_t lowest = 0;
  std::size_t hard = 0;
};

class ClassSum {
 public:
  /// As in GridPoint.
  struct Sums {
    Complex total;
    Complex rungs;
    Complex rung_pairs;
    double size = 0;  ///< the total if the states did not cancel
  };

  ClassSum(const Transform& transform, const LadderClass& ladders);

  /// For a real omega.
  bool converges() const { return !resolvent_ || resolvent_->converges(); }

  /// Without the delays that every ladder of the class has.
  Sums sums(const Vector& last, const std::vector<EndFactors>& factors, bool count_rungs) const;

 private:
  /// The parts of phi that have not yet gone below the state `hard`, and that have.
  struct Paths {
    ComplexVector hard;
    ComplexVector soft;
  };

  bool has_hard_states() const { return ladders_.hard < kernel_.size; }
  Paths sorted(ComplexVector hard, ComplexVector soft) const;
  Paths with_rung(const Paths& paths, const ComplexVector& intervals) const;
  Paths with_any_rungs(Paths paths) const;

  LadderClass ladders_;
  ComplexMatrix kernel_;
  ComplexVector first_;
  ComplexVector intervals_;
  ComplexVector undelayed_;
  std::optional<Resolvent> resolvent_;
};

}  // namespace bfkl::solver
