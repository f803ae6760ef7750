#include "sampler/guide/envelope.hpp"

#include <cmath>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "sampler/guide/angle_proposal.hpp"

namespace bfkl {
namespace {

RungMomenta rung_from(double q, double jump) {
  const double growth = portable::expm1(jump / 2);
  return {q, q * (jump < -1 ? portable::exp(jump / 2) : 1 + growth), q * growth};
}

}  // namespace

Envelope::Envelope(const ReducedModel& model)
    : kernel_(kernel_of(model.couplings)), target_(model.target), unit_(alpha_bar(model.couplings, 0)) {}

double Envelope::vertex_size(double q, double jump) const {
  const RungMomenta rung = rung_from(q, jump);
  return target_.with_angles ? AngleProposal(*kernel_, rung).mass()
                             : std::abs(kernel_->moment(target_.harmonic, rung));
}

double Envelope::operator()(double log_x, double jump) const {
  const RungMomenta rung = rung_from(portable::exp(log_x / 2), jump);
  const double propagator = rung.next_q * rung.next_q / rung.root() / unit_;
  if (!kernel_->vertex_depends_on_angle()) return propagator * kernel_->moment(target_.harmonic, rung);
  if (target_.with_angles || std::abs(jump) < 1) return propagator * vertex_size(rung.q, jump);
  // A table serves a stretch of momenta, over which a zero of the kernel moves. So the zeros are filled in.
  const double below = vertex_size(rung.q, jump - 0.15);
  const double above = vertex_size(rung.q, jump + 0.15);
  return propagator * std::sqrt((below * below + above * above) / 2);
}

}  // namespace bfkl
