#include "processes/jets/jet_batch.hpp"

namespace bfkl {

void to_ladder(std::span<const Gluon> partons, Ladder& ladder) {
  const double first = length_of(partons.front().kx, partons.front().ky);
  const double cosine = -partons.front().kx / first;
  const double sine = -partons.front().ky / first;
  ladder.gluons.clear();
  ladder.propagators.assign(1, {partons[1].y, first, 0});
  for (std::size_t i = 1; i + 1 < partons.size(); ++i) {
    const auto [y, kx, ky] = partons[i];
    const Gluon turned{y, kx * cosine + ky * sine, ky * cosine - kx * sine};
    const Propagator before = ladder.propagators.back();
    ladder.gluons.push_back(turned);
    ladder.propagators.push_back({partons[i + 1].y - y, before.qx - turned.kx, before.qy - turned.ky});
  }
}

}  // namespace bfkl
