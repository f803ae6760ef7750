#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "bfkl/jets.hpp"
#include "measure/jets/fastjet.hpp"
#include "measure/jets/few_gluons.hpp"

namespace bfkl {
namespace {

void check_settings(const JetSettings& settings) {
  if (!has_fastjet())
    throw std::runtime_error(
        "this build has no FastJet: install it (libfastjet-dev on Debian) and build again");
  for (const double setting : {settings.radius, settings.pt_min}) {
    if (!(setting > 0 && std::isfinite(setting)))
      throw std::invalid_argument("the jets' radius and pt_min must be finite and above 0");
  }
}

/// Throws unless their numbers are finite.
bool rise_in_rapidity(std::span<const Gluon> gluons) {
  bool rise = true;
  double before = -HUGE_VAL;
  for (const auto& [y, kx, ky] : gluons) {
    if (!std::isfinite(y + kx * kx + ky * ky))
      throw std::invalid_argument("a gluon's rapidity or squared momentum is not finite");
    rise &= y >= before;
    before = y;
  }
  return rise;
}

/// The rapidity of a sum lies between those of its terms, so nothing ever merges across an empty interval
/// wider than the radius. Returns how many gluons to cluster apart from those that follow: a few, if such an
/// interval allows it.
std::size_t next_stretch(std::span<const Gluon> gluons, double radius) {
  if (gluons.size() <= few_gluons) return gluons.size();
  const auto may_end_at = [&](std::size_t count) {
    return count == gluons.size() || gluons[count].y - gluons[count - 1].y > radius;
  };
  std::size_t count = few_gluons / 2;
  while (count > 0 && !may_end_at(count)) --count;
  if (count > 0) return count;
  for (count = few_gluons / 2; !may_end_at(count);) ++count;
  return count;
}

bool may_hold_jet(std::span<const Gluon> gluons, double pt_min) {
  double scalar_sum = 0;
  for (const auto& [y, kx, ky] : gluons) scalar_sum += std::sqrt(kx * kx + ky * ky);
  return scalar_sum >= pt_min * (1 - 1e-12);
}

}  // namespace

void find_jets(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets) {
  check_settings(settings);
  std::vector<Gluon> sorted;
  if (!rise_in_rapidity(gluons)) {
    sorted.assign(gluons.begin(), gluons.end());
    std::ranges::stable_sort(sorted, {}, &Gluon::y);
    gluons = sorted;
  }
  jets.clear();
  while (!gluons.empty()) {
    const std::span<const Gluon> stretch = gluons.first(next_stretch(gluons, settings.radius));
    if (stretch.size() <= few_gluons) {
      cluster_few(stretch, settings, jets);
    } else if (may_hold_jet(stretch, settings.pt_min)) {
      cluster_with_fastjet(stretch, settings, jets);
    }
    gluons = gluons.subspan(stretch.size());
  }
  const auto comes_first = [](const Jet& a, const Jet& b) {
    return std::tie(a.y, a.pt) < std::tie(b.y, b.pt);
  };
  std::sort(jets.begin(), jets.end(), comes_first);
}

}  // namespace bfkl
