// The anti-kt jets among a ladder's gluons. Link bfkl::jets, which brings in FastJet and its licence, the
// GPL.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "bfkl/ladder.hpp"

namespace bfkl {

/// The sum of its gluons' four-momenta. Momenta are in GeV.
struct Jet {
  double y = 0;
  double pt = 0;
  double px = 0;
  double py = 0;
};

struct JetSettings {
  double radius = 0.4;  ///< in rapidity and azimuth
  double pt_min = 20;   ///< GeV

  bool operator==(const JetSettings&) const = default;
};

/// Replaces `jets` by those with pt >= pt_min, in rising rapidity. They are FastJet's in its E scheme, at any
/// rapidity. The gluons may come in any order, and threads may call it at once.
/// Throws std::invalid_argument unless the settings are above 0 and all numbers are finite, and
/// std::runtime_error unless `has_fastjet()`.
void find_jets(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets);

/// Whether FastJet was found when this library was built.
bool has_fastjet();

/// FastJet's notice of authors and licence. It is kept off standard output, so a program should show it.
std::string fastjet_banner();

}  // namespace bfkl
