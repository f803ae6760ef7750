// Adapts the guide to a point, on a stream of its own. So neither the guide nor the bound depends on the
// seed, the chains, the samples, the veto or the further weights.
#pragma once

#include <memory>
#include <optional>

#include "core/random.hpp"
#include "processes/jets/jet_guide.hpp"

namespace bfkl {

struct JetPilot {
  JetGuide guide;
  /// ln of the von Neumann bound on a weight times its bias, in pb. Empty if next to no trial passed the
  /// cuts.
  std::optional<double> log_bound{};
  /// Where weights are uneven, as at the edge of phase space, a trial is the mean of several attempts. So a
  /// number of trials means a like precision at every point.
  std::size_t attempts = 1;
};

/// Run once a process. The energy must allow two jets.
std::shared_ptr<const JetPilot> jet_pilot(JetPoint point);

/// The stream of these words, such as a seed and a chain, for all that changes a point's events.
Stream jet_stream(const JetPoint& point, std::vector<std::uint64_t> words);

}  // namespace bfkl
