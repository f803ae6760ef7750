// The anti-kt algorithm straight from its definition, to check FastJet's use and every shortcut around it.
#pragma once

#include <vector>

#include "bfkl/jets.hpp"
#include "bfkl/ladder.hpp"
#include "scan/chain/stored_ladders.hpp"

namespace bfkl::test {

/// All gluons at once, in a time that grows as their cube. The jets are in rising rapidity.
std::vector<Jet> plain_anti_kt(const std::vector<Gluon>& gluons, const JetSettings& settings);

/// The ladders with the gluons that a reader of the file would work out.
std::vector<Ladder> ladders_of(const StoredLadders& stored);

}  // namespace bfkl::test
