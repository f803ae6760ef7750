#include "measure/jets/fastjet.hpp"

#ifdef BFKL_HAVE_FASTJET

#include <cmath>
#include <fastjet/ClusterSequence.hh>
#include <sstream>

#include "measure/jets/cluster.hpp"

namespace bfkl {
namespace {

/// Holds the momentum as seen from the frame where its pz is 0, so that E is the transverse mass, with the
/// rapidity beside it. FastJet's own rapidity and azimuth would come from libm.
fastjet::PseudoJet pseudojet(const Cluster& cluster) {
  fastjet::PseudoJet jet(cluster.px, cluster.py, 0, cluster.transverse_mass);
  jet.set_cached_rap_phi(cluster.y, azimuth(cluster.px, cluster.py));
  return jet;
}

class LightConeSum : public fastjet::JetDefinition::Recombiner {
 public:
  std::string description() const override { return "E scheme, in light-cone components"; }

  void recombine(const fastjet::PseudoJet& a, const fastjet::PseudoJet& b,
                 fastjet::PseudoJet& sum) const override {
    sum = pseudojet(merged({a.rap(), a.px(), a.py(), a.E()}, {b.rap(), b.px(), b.py(), b.E()}));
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

void cluster_with_fastjet(std::span<const Gluon> gluons, const JetSettings& settings,
                          std::vector<Jet>& jets) {
  banner_once();
  if (gluons.empty()) return;
  // FastJet's tiles lie around rapidity 0.
  const double middle = gluons[gluons.size() / 2].y;
  std::vector<fastjet::PseudoJet> particles;
  particles.reserve(gluons.size());
  for (const auto& [y, kx, ky] : gluons) {
    particles.push_back(pseudojet({y - middle, kx, ky, std::sqrt(kx * kx + ky * ky)}));
  }
  const LightConeSum scheme;
  const fastjet::ClusterSequence sequence(
      particles, fastjet::JetDefinition(fastjet::antikt_algorithm, settings.radius, &scheme));
  for (const fastjet::PseudoJet& jet : sequence.inclusive_jets(settings.pt_min)) {
    jets.push_back({middle + jet.rap(), jet.pt(), jet.px(), jet.py()});
  }
}

bool has_fastjet() {
  return true;
}

std::string fastjet_banner() {
  return banner_once();
}

}  // namespace bfkl

#else

#include "core/assert.hpp"

namespace bfkl {

void cluster_with_fastjet(std::span<const Gluon> /*gluons*/, const JetSettings& /*settings*/,
                          std::vector<Jet>& /*jets*/) {
  BFKL_ASSERT(has_fastjet());
}

bool has_fastjet() {
  return false;
}

std::string fastjet_banner() {
  return {};
}

}  // namespace bfkl

#endif
