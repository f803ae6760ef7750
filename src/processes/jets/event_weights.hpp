// The last stage of a batch: `jet_event_weight` of every variation, for the events that passed the cuts.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "processes/jets/end_densities.hpp"
#include "processes/jets/jet_batch.hpp"
#include "processes/jets/jet_point.hpp"
#include "processes/jets/rung_factors.hpp"

namespace bfkl {

class EventWeights {
 public:
  explicit EventWeights(const JetPoint& point);

  /// Sets the batch's weights.
  void weigh(const EndDensities& densities, JetBatch& batch);

 private:
  void list_rungs(const JetEvent& event, std::span<const Gluon> partons);
  void weigh_ladder(const JetEvent& event, std::span<const Gluon> partons);

  double mu_;
  double bin_width_;
  std::shared_ptr<const PartonTables> tables_;
  std::vector<double> log_xi_r_;          ///< of each distinct coupling
  std::vector<std::size_t> coupling_of_;  ///< each variation
  RungFactors rungs_;                     ///< with an entry for each parton of the batch
  std::vector<double> ladder_weights_;    ///< of one event, at each coupling
  std::vector<double> scratch_;
};

}  // namespace bfkl
