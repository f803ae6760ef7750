// All that decides the trials of one point of jet events.
#pragma once

#include <memory>
#include <vector>

#include "physics/jet_events.hpp"

namespace bfkl {

struct JetPoint {
  Model model;  ///< its kernel, n_f and mu
  double sqrt_s = 0;
  std::shared_ptr<const PartonTables> tables;
  JetCuts cuts;
  double bias = 0;  ///< events are drawn in proportion to this power of their hardest parton's pT
  std::vector<JetVariation> variations;  ///< the first is the point's own, and has the lowest resolution

  bool operator==(const JetPoint&) const = default;

  const JetVariation& central() const { return variations.front(); }
  double resolution() const { return central().resolution; }
};

}  // namespace bfkl
