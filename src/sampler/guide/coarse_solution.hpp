// The guide psi(b, spare_Y): roughly, the weight of the rest of a ladder, from the start of an interval that
// a rung follows. With K the envelope, and `closing` the weight of ending with the next rung,
//
//   d psi / d spare_Y = -decay psi + closing + onward
//   onward = integral of K psi(b', spare_Y less what the rung uses up)
//
// Its errors cost only variance, so it is solved quickly. It shares nothing with the deterministic solver.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "sampler/guide/grid.hpp"
#include "sampler/guide/history.hpp"
#include "sampler/guide/rate_table.hpp"
#include "sampler/guide/reduced_ends.hpp"
#include "sampler/guide/reduced_model.hpp"
#include "sampler/guide/rung_mesh.hpp"

namespace bfkl {

/// For each row and a given spare rapidity, the weight of the last rung and the last interval.
using Closing = std::function<RowValues(double spare_Y)>;

class CoarseSolution {
 public:
  CoarseSolution(const ReducedModel& model, const RateTable& rates, const Grid& grid, const WayToEnd& way,
                 Closing closing);

  const std::vector<MeshPoint>& mesh(std::size_t row) const { return meshes_[row]; }
  double decay(std::size_t row) const { return decay_[row]; }
  const History& psi() const { return psi_; }

  /// The weight of emitting a rung now, the last or another: closing + onward.
  const History& emission() const { return emission_; }

  RowValues closing(double spare_Y) const { return closing_(spare_Y); }

  /// The spare rapidity that a rung from one row to another uses up under the constraint.
  double detour(std::size_t from, std::size_t to) const { return detours_[to][from]; }

 private:
  void build_transfer();
  RowValues onward_elsewhere(double spare_Y);
  void step_to(double spare_Y);

  const ReducedModel& model_;
  const Grid& grid_;
  Closing closing_;
  std::vector<std::vector<MeshPoint>> meshes_;
  RowValues decay_;
  std::vector<RowValues> detours_;   ///< [to][from]; empty without the constraint
  std::vector<RowValues> transfer_;  ///< [to][from], without the diagonal
  RowValues staying_;                ///< the diagonal
  History psi_;
  History emission_;
};

}  // namespace bfkl
