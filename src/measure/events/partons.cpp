#include "measure/events/partons.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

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

std::vector<Gluon> without_soft(const std::vector<Gluon>& emissions, double cut) {
  std::vector<Gluon> kept;
  kept.reserve(emissions.size());
  Gluon lost;
  double scalar_sum = 0;
  for (const Gluon& each : emissions) {
    const double k = length_of(each.kx, each.ky);
    if (k < cut && &each != &emissions.front() && &each != &emissions.back()) {
      lost = {0, lost.kx + each.kx, lost.ky + each.ky};
    } else {
      kept.push_back(each);
      scalar_sum += k;
    }
  }
  for (Gluon& each : kept) {
    const double share = length_of(each.kx, each.ky) / scalar_sum;
    each = {each.y, each.kx + share * lost.kx, each.ky + share * lost.ky};
  }
  return kept;
}

/// If the balance asks more of a beam than it has, the event shrinks to the energy that it had before.
Partons softened(const std::vector<Gluon>& emissions, std::array<int, 2> flavours, const SoftCut& soft) {
  std::vector<Gluon> kept = without_soft(emissions, soft.k);
  Partons after = collision_of(kept, flavours);
  if (std::max(after.incoming[0].e, after.incoming[1].e) < soft.beam_energy) return after;
  const Partons before = collision_of(emissions, flavours);
  const double factor =
      std::min({before.incoming[0].e / after.incoming[0].e, before.incoming[1].e / after.incoming[1].e, 1.0});
  for (Gluon& each : kept) each = {each.y, factor * each.kx, factor * each.ky};
  return collision_of(kept, flavours);
}

/// Colour flows towards the second end along `onward`, and away from it along `backward`.
void connect_colours(std::uint64_t bits, Partons& partons) {
  int tag = 500;
  int onward = ++tag;
  int backward = ++tag;
  const auto connect_end = [&](Parton& in, Parton& out, std::size_t side, int arriving, int leaving) {
    const int spectator = in.id == gluon_id ? ++tag : 0;
    if (in.id == gluon_id ? (bits >> side & 1) != 0 : in.id > 0) {
      in.colour = arriving;
      out.colour = leaving;
      in.anticolour = out.anticolour = spectator;
    } else {
      in.anticolour = leaving;
      out.anticolour = arriving;
      in.colour = out.colour = spectator;
    }
  };
  connect_end(partons.incoming[0], partons.outgoing.front(), 0, onward, backward);
  for (std::size_t i = 1; i + 1 < partons.outgoing.size(); ++i) {
    Parton& gluon = partons.outgoing[i];
    if ((bits >> (2 + i % (colour_bits - 2)) & 1) != 0) {
      gluon.colour = std::exchange(onward, gluon.anticolour = ++tag);
    } else {
      gluon.anticolour = std::exchange(backward, gluon.colour = ++tag);
    }
  }
  connect_end(partons.incoming[1], partons.outgoing.back(), 1, backward, onward);
}

}  // namespace

Partons partons_of(const Ladder& ladder, const Collision& collision, const SoftCut& soft) {
  const std::vector<Gluon> emissions = emissions_of(ladder, collision);
  Partons partons = soft.k > 0 ? softened(emissions, collision.flavours, soft)
                               : collision_of(emissions, collision.flavours);
  connect_colours(collision.colours, partons);
  return partons;
}

}  // namespace bfkl
