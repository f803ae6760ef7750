#include "measure/events/jets.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace bfkl {

// The rapidity of a sum lies between those of its terms, so nothing ever merges across an empty interval
// wider than the radius. Each group between such intervals is clustered alone, which changes no jet.
void find_jets(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets) {
  jets.clear();
  std::size_t first = 0;
  double scalar_sum = 0;  // no jet of the group can be harder
  for (std::size_t i = 0; i < gluons.size(); ++i) {
    const Gluon& gluon = gluons[i];
    scalar_sum += std::sqrt(gluon.kx * gluon.kx + gluon.ky * gluon.ky);
    if (i + 1 < gluons.size() && gluons[i + 1].y - gluon.y <= settings.radius) continue;
    if (scalar_sum >= settings.pt_min) {
      if (i == first) {
        jets.push_back({gluon.y, scalar_sum});
      } else {
        cluster_anti_kt(gluons.subspan(first, i + 1 - first), settings, jets);
      }
    }
    first = i + 1;
    scalar_sum = 0;
  }
  std::sort(jets.begin(), jets.end(),
            [](const Jet& a, const Jet& b) { return std::tie(a.y, a.pt) < std::tie(b.y, b.pt); });
}

}  // namespace bfkl
