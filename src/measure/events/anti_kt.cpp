#include "measure/events/anti_kt.hpp"

#ifdef BFKL_HAVE_FASTJET

#include <cmath>
#include <fastjet/ClusterSequence.hh>
#include <numbers>
#include <sstream>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

double azimuth(double px, double py) {
  constexpr double pi = std::numbers::pi;
  if (std::abs(px) > std::abs(py)) return portable::atan(py / px) + (px < 0 ? pi : 0);
  return py == 0 ? 0 : std::copysign(pi / 2, py) - portable::atan(px / py);
}

/// Holds the momentum as seen from the frame where its pz is 0, so that E is the transverse mass, with the
/// rapidity beside it. FastJet's own rapidity would come from libm, and from an E^2 - pz^2 that cancels.
fastjet::PseudoJet pseudojet(double px, double py, double transverse_mass, double y) {
  fastjet::PseudoJet jet(px, py, 0, transverse_mass);
  jet.set_cached_rap_phi(y, azimuth(px, py));
  return jet;
}

/// Adds four-momenta in that form, through their light-cone components m_T exp(+-y).
class LightConeSum : public fastjet::JetDefinition::Recombiner {
 public:
  std::string description() const override { return "E scheme, in light-cone components"; }

  void recombine(const fastjet::PseudoJet& a, const fastjet::PseudoJet& b,
                 fastjet::PseudoJet& sum) const override {
    const double boost = portable::exp(b.rap() - a.rap());
    const double plus = a.E() + b.E() * boost;
    const double minus = a.E() + b.E() / boost;
    const double shift = plus > 0 ? portable::log(plus / minus) / 2 : 0;
    sum = pseudojet(a.px() + b.px(), a.py() + b.py(), std::sqrt(plus * minus), a.rap() + shift);
  }
};

/// Unless FastJet was built for threads (Debian's is not), the flag behind its banner is unguarded. That is
/// the only shared state which plain clustering writes, and after this call it is only read.
const std::string& banner_once() {
  static const std::string banner = [] {
    std::ostringstream text;
    fastjet::ClusterSequence::set_fastjet_banner_stream(&text);
    fastjet::ClusterSequence::print_banner();
    fastjet::ClusterSequence::set_fastjet_banner_stream(nullptr);
    return text.str();
  }();
  return banner;
}

}  // namespace

void cluster_anti_kt(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets) {
  banner_once();
  if (gluons.empty()) return;
  // FastJet's tiles lie around rapidity 0.
  const double middle = gluons[gluons.size() / 2].y;
  std::vector<fastjet::PseudoJet> particles;
  particles.reserve(gluons.size());
  for (const auto& [y, kx, ky] : gluons) {
    particles.push_back(pseudojet(kx, ky, std::sqrt(kx * kx + ky * ky), y - middle));
  }
  const LightConeSum scheme;
  const fastjet::ClusterSequence sequence(
      particles, fastjet::JetDefinition(fastjet::antikt_algorithm, settings.radius, &scheme));
  for (const fastjet::PseudoJet& jet : sequence.inclusive_jets(settings.pt_min)) {
    jets.push_back({middle + jet.rap(), jet.pt()});
  }
}

std::string fastjet_banner() {
  return banner_once();
}

}  // namespace bfkl

#else

#include <stdexcept>

namespace bfkl {

void cluster_anti_kt(std::span<const Gluon> /*gluons*/, const JetSettings& /*settings*/,
                     std::vector<Jet>& /*jets*/) {
  throw std::runtime_error(
      "this build has no FastJet: install it (libfastjet-dev on Debian) and build again");
}

std::string fastjet_banner() {
  return {};
}

}  // namespace bfkl

#endif
