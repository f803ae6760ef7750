#include "measure/events/partons.hpp"

#include <cmath>
#include <stdexcept>

#include "core/portable_math.hpp"

namespace bfkl {

Partons partons_of(std::span<const Propagator> propagators, double Y, std::optional<double> y_a) {
  Partons partons;
  partons.outgoing.reserve(propagators.size() + 1);
  double forward = 0;   // the sum of (E + pz)/2
  double backward = 0;  // and of (E - pz)/2
  const auto emit = [&](double px, double py, double y) {
    const double half_pt = std::sqrt(px * px + py * py) / 2;
    const double boost = portable::exp(y + y_a.value_or(-Y / 2));
    const double plus = half_pt * boost;
    const double minus = half_pt / boost;
    partons.outgoing.push_back({px, py, plus - minus, plus + minus});
    forward += plus;
    backward += minus;
  };

  Propagator before;
  double y = 0;
  for (const Propagator& propagator : propagators) {
    emit(before.qx - propagator.qx, before.qy - propagator.qy, y);
    y += propagator.dy;
    before = propagator;
  }
  emit(before.qx, before.qy, Y);

  if (!std::isfinite(forward + backward)) {
    throw std::overflow_error("an event's energy is beyond the range of a double; export a smaller Y");
  }
  partons.incoming = {FourMomentum{0, 0, -backward, backward}, FourMomentum{0, 0, forward, forward}};
  return partons;
}

std::vector<Gluon> gluons_of(std::span<const Propagator> propagators) {
  std::vector<Gluon> gluons;
  double y = 0;
  for (std::size_t i = 0; i + 1 < propagators.size(); ++i) {
    y += propagators[i].dy;
    gluons.push_back(
        {y, propagators[i].qx - propagators[i + 1].qx, propagators[i].qy - propagators[i + 1].qy});
  }
  return gluons;
}

}  // namespace bfkl
