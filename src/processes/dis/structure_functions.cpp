#include "processes/dis/structure_functions.hpp"

#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "core/quadrature.hpp"
#include "physics/coupling.hpp"

namespace bfkl::dis {
namespace {

class ProtonEnd : public FreeEnd {
 public:
  explicit ProtonEnd(const Proton& proton)
      : delta_(proton.delta),
        log_peak_(portable::log(proton.delta * proton.q0 * proton.q0)),
        // There Phi has fallen below exp(-40) of its peak.
        breaks_{-HUGE_VAL, log_peak_ + portable::log(1 + 10 / std::sqrt(delta_) + 40 / delta_)} {
    // In place of Gamma(delta), which libm rounds differently on different processors.
    height_ = proton.A / integrate(log_peak_ - 4 - 30 / delta_, breaks_.back(), {}, 0.1,
                                   [&](double log_q2) { return over_peak(log_q2); });
  }

  double at(double log_q2) const override { return height_ * over_peak(log_q2); }
  const std::vector<double>& breaks() const override { return breaks_; }
  double typical_q() const override { return portable::exp(log_peak_ / 2); }

 private:
  double over_peak(double log_q2) const {
    return portable::exp(delta_ * (log_q2 - log_peak_ - portable::expm1(log_q2 - log_peak_)));
  }

  double delta_;
  double log_peak_;
  std::vector<double> breaks_;
  double height_ = 0;
};

}  // namespace

double Flavour::shortfall(double Q2) const {
  return portable::log1p(4 * mass * mass / Q2);
}

QuarkLoop::QuarkLoop(const Model& model, double Q2, const Flavour& flavour)
    : alpha_s_(model.alpha_s),
      running_(model.running),
      scale2_(Q2 + 4 * flavour.mass * flavour.mass),
      factor_(Q2 * flavour.charge2 / (4 * std::numbers::pi * std::numbers::pi)),
      transverse_(free_end(VirtualPhoton{Polarisation::transverse, std::sqrt(Q2), flavour.mass})),
      longitudinal_(free_end(VirtualPhoton{Polarisation::longitudinal, std::sqrt(Q2), flavour.mass})) {}

QuarkLoop::Parts QuarkLoop::parts(double log_q2) const {
  const double factor =
      factor_ * (alpha_s_ ? *alpha_s_ : running_alpha(running_, portable::exp(log_q2) + scale2_));
  const double longitudinal = factor * longitudinal_->at(log_q2);
  return {factor * transverse_->at(log_q2) + longitudinal, longitudinal};
}

std::shared_ptr<const FreeEnd> proton_end(const Proton& proton) {
  if (proton.table) return free_end(*proton.table);
  return std::make_shared<ProtonEnd>(proton);
}

double soft_pomeron(const Collision& collision, double Y) {
  return collision.soft * collision.Q2 / (collision.Q2 + 1) * portable::exp(soft_growth * Y);
}

}  // namespace bfkl::dis
