// FastJet's anti-kt algorithm with the E scheme, at any rapidity and with the same bits on every processor.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "bfkl/ladder.hpp"
#include "measure/observables/point_spec.hpp"

namespace bfkl {

struct Jet {
  double y = 0;
  double pt = 0;  ///< GeV
};

/// Appends the jets with pt >= pt_min, in no order. The gluons must be in rising rapidity. Threads may call
/// it at once. Throws std::runtime_error in a build without FastJet.
void cluster_anti_kt(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets);

/// FastJet's notice of authors and licence. It is kept off standard output, so a program must show it.
std::string fastjet_banner();

}  // namespace bfkl
