// The jets of one ladder.
#pragma once

#include <span>
#include <vector>

#include "measure/events/anti_kt.hpp"

namespace bfkl {

/// Replaces `jets` by the anti-kt jets with pt >= pt_min. Gluons and jets are in rising rapidity.
void find_jets(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets);

}  // namespace bfkl
