#include "measure/events/plain_anti_kt.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace bfkl::test {
namespace {

/// E + pz and E - pz are long doubles, which reach to exp(11356).
struct Momentum {
  Momentum(double x, double y, long double e_plus_pz, long double e_minus_pz)
      : px(x), py(y), plus(e_plus_pz), minus(e_minus_pz) {}

  double px;
  double py;
  long double plus;
  long double minus;
  double rapidity = static_cast<double>((std::log(plus) - std::log(minus)) / 2);
  double phi = std::atan2(py, px);
  double beam_distance = 1 / (px * px + py * py);
};

double pair_distance(const Momentum& a, const Momentum& b, double radius) {
  const double dy = a.rapidity - b.rapidity;
  const double turn = std::abs(a.phi - b.phi);
  const double dphi = std::min(turn, 2 * std::numbers::pi - turn);
  return std::min(a.beam_distance, b.beam_distance) * (dy * dy + dphi * dphi) / (radius * radius);
}

/// Equal indices stand for the distance to the beam.
std::pair<std::size_t, std::size_t> nearest(const std::vector<Momentum>& momenta, double radius) {
  std::pair<std::size_t, std::size_t> best;
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < momenta.size(); ++i) {
    for (std::size_t j = i; j < momenta.size(); ++j) {
      const double distance =
          i == j ? momenta[i].beam_distance : pair_distance(momenta[i], momenta[j], radius);
      if (distance >= least) continue;
      least = distance;
      best = {i, j};
    }
  }
  return best;
}

}  // namespace

std::vector<Jet> plain_anti_kt(const std::vector<Gluon>& gluons, const JetSettings& settings) {
  std::vector<Momentum> momenta;
  for (const Gluon& gluon : gluons) {
    const double pt = std::hypot(gluon.kx, gluon.ky);
    const long double boost = std::exp(static_cast<long double>(gluon.y));
    if (pt > 0) momenta.emplace_back(gluon.kx, gluon.ky, pt * boost, pt / boost);
  }
  std::vector<Jet> jets;
  while (!momenta.empty()) {
    const auto [i, j] = nearest(momenta, settings.radius);
    const Momentum a = momenta[i];
    const Momentum b = momenta[j];
    if (i != j) {
      momenta[i] = Momentum(a.px + b.px, a.py + b.py, a.plus + b.plus, a.minus + b.minus);
    } else if (std::hypot(a.px, a.py) >= settings.pt_min) {
      jets.push_back({a.rapidity, std::hypot(a.px, a.py)});
    }
    momenta.erase(momenta.begin() + static_cast<std::ptrdiff_t>(j));
  }
  std::sort(jets.begin(), jets.end(), [](const Jet& a, const Jet& b) { return a.y < b.y; });
  return jets;
}

std::vector<Ladder> ladders_of(const StoredLadders& stored) {
  std::vector<Ladder> ladders(stored.weight.size());
  std::size_t row = 0;
  for (std::size_t index = 0; index < ladders.size(); ++index, ++row) {
    ladders[index].weight = stored.weight[index];
    double y = 0;
    for (std::size_t rung = 1; rung < stored.length[index]; ++rung, ++row) {
      y += stored.dy[row];
      ladders[index].gluons.push_back(
          {y, stored.qx[row] - stored.qx[row + 1], stored.qy[row] - stored.qy[row + 1]});
    }
  }
  return ladders;
}

}  // namespace bfkl::test
