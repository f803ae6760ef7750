// FastJet's anti-kt algorithm with the E scheme, at any rapidity and with the same bits on every processor.
#pragma once

#include <span>
#include <vector>

#include "bfkl/jets.hpp"

namespace bfkl {

/// Appends the jets with pt >= pt_min, in no order. The gluons must be in rising rapidity.
void cluster_with_fastjet(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets);

}  // namespace bfkl
