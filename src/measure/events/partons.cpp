#include "measure/events/partons.hpp"

#include <cmath>
#include <stdexcept>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

/// The two ends and the gluons between them, turned and placed in the laboratory.
std::vector<Gluon> emissions_of(const Ladder& ladder, const Collision& collision) {
  std::vector<Gluon> emissions;
  emissions.reserve(ladder.gluons.size() + 2);
  emissions.push_back({0, -ladder.propagators.front().qx, -ladder.propagators.front().qy});
  emissions.insert(emissions.end(), ladder.gluons.begin(), ladder.gluons.end());
  emissions.push_back({collision.Y, ladder.propagators.back().qx, ladder.propagators.back().qy});
  const double cosine = collision.azimuth == 0 ? 1 : portable::cos(collision.azimuth);
  const double sine = portable::sin(collision.azimuth);
  for (Gluon& each : emissions)
    each = {each.y + collision.y_a, cosine * each.kx - sine * each.ky, sine * each.kx + cosine * each.ky};
  return emissions;
}

Partons collision_of(const std::vector<Gluon>& emissions, std::array<int, 2> flavours) {
  Partons partons;
  partons.outgoing.reserve(emissions.size());
  double forward = 0;   // the sum of (E + pz)/2
  double backward = 0;  // and of (E - pz)/2
  for (const auto& [y, px, py] : emissions) {
    const double half_pt = length_of(px, py) / 2;
    const double boost = portable::exp(y);
    const double plus = half_pt * boost;
    const double minus = half_pt / boost;
    partons.outgoing.push_back({px, py, plus - minus, plus + minus});
    forward += plus;
    backward += minus;
  }
  if (!std::isfinite(forward + backward)) {
    throw std::overflow_error("an event's energy is beyond the range of a double; export a smaller Y");
  }
  partons.incoming = {Parton{0, 0, -backward, backward, flavours[0]},
                      Parton{0, 0, forward, forward, flavours[1]}};
  partons.outgoing.front().id = flavours[0];
  partons.outgoing.back().id = flavours[1];
  return partons;
}

}  // namespace

Partons partons_of(const Ladder& ladder, const Collision& collision) {
  return collision_of(emissions_of(ladder, collision), collision.flavours);
}

}  // namespace bfkl
