// Holds every shortcut of find_jets to FastJet as anyone would call it: on all gluons, with its own E scheme.
#ifdef BFKL_HAVE_FASTJET

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <fastjet/ClusterSequence.hh>
#include <random>

#include "bfkl/generator.hpp"
#include "bfkl/jets.hpp"

namespace bfkl {
namespace {

/// FastJet's own rapidities lose digits far from 0, so it sees the gluons from the rapidity `middle`.
bool agrees_with_fastjet(const std::vector<Gluon>& gluons, const JetSettings& settings, double middle) {
  std::vector<fastjet::PseudoJet> particles;
  for (const auto& [y, kx, ky] : gluons) {
    const double pt = std::hypot(kx, ky);
    particles.emplace_back(kx, ky, pt * std::sinh(y - middle), pt * std::cosh(y - middle));
  }
  fastjet_banner();  // keeps it off standard output
  const fastjet::ClusterSequence sequence(particles, {fastjet::antikt_algorithm, settings.radius});
  std::vector<Jet> found;
  find_jets(gluons, settings, found);
  return std::ranges::equal(found, sorted_by_rapidity(sequence.inclusive_jets(settings.pt_min)),
                            [&](const Jet& jet, const fastjet::PseudoJet& expected) {
                              return std::abs(jet.y - middle - expected.rap()) < 1e-9 &&
                                     std::abs(jet.pt - expected.pt()) < 1e-11 * jet.pt &&
                                     std::hypot(jet.px - expected.px(), jet.py - expected.py()) <
                                         1e-11 * jet.pt;
                            });
}

TEST_CASE("crowded gluons of like momenta, in any order, give FastJet's jets") {
  std::mt19937_64 random(3);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int event = 0; event < 20'000; ++event) {
    const JetSettings settings{std::exp(between(-3, 1.5)), std::exp(between(-1, 3))};
    const double half_length = std::min(5.0, settings.radius * std::exp(between(-1, 3)));
    const double half_angle = settings.radius * std::exp(between(-1, 2));
    const double direction = between(0, 7);
    const double pt_spread = between(0, 3);
    std::vector<Gluon> gluons(random() % (event % 10 == 0 ? 150 : 25));
    for (Gluon& gluon : gluons) {
      const double pt = std::exp(between(-pt_spread, pt_spread));
      const double phi = direction + between(-half_angle, half_angle);
      gluon = {between(-half_length, half_length), pt * std::cos(phi), pt * std::sin(phi)};
    }
    CAPTURE(event);
    REQUIRE(agrees_with_fastjet(gluons, settings, 0));
  }
}

TEST_CASE("sampled ladders give FastJet's jets") {
  Model dijets;
  dijets.alpha_s = 0.15;
  dijets.mu = 0.035;
  dijets.dijet = DijetCuts{35, 35, {}};
  Generator generator(dijets, 8);
  for (int ladder = 0; ladder < 20'000; ++ladder) {
    CAPTURE(ladder);
    REQUIRE(agrees_with_fastjet(generator.next().gluons, {ladder % 2 == 0 ? 0.4 : 1, 20}, 4));
  }
}

}  // namespace
}  // namespace bfkl

#endif
