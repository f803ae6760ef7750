// The leading-order kernel of hep-ph/9610528. A running coupling is taken at the momentum after the rung:
//
//   K(q, q') = N_c alpha(q'^2) / (pi^2 ((q - q')^2 + mu^2))
#include "physics/coupling.hpp"
#include "physics/kernel.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {
namespace {

class LeadingKernel : public Kernel {
 public:
  explicit LeadingKernel(const Model& model) : model_(model), trajectory_(model) {}

  double decay(double log_x) const override { return trajectory_.decay(log_x); }

  double vertex(const RungMomenta& rung, double /*one_less_cos*/) const override {
    return alpha_bar(model_, rung.next_q * rung.next_q);
  }

  double moment(int m, const RungMomenta& rung) const override {
    double mean = vertex(rung, 0);
    for (int power = 0; power < m; ++power) mean *= rung.rho();
    return mean;
  }

  bool vertex_depends_on_angle() const override { return false; }

 private:
  Model model_;
  Trajectory trajectory_;
};

}  // namespace

std::unique_ptr<Kernel> leading_kernel(const Model& model) {
  return std::make_unique<LeadingKernel>(model);
}

}  // namespace bfkl
