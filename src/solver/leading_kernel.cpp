// The kernel of hep-ph/9610528: pi K = alpha_bar(q'^2) / kappa^2.
#include <utility>

#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "solver/gluon_pole.hpp"
#include "solver/kernel.hpp"

namespace bfkl::solver {
namespace {

class LeadingKernel : public Kernel {
 public:
  explicit LeadingKernel(Model model) : model_(std::move(model)) {}

  double decay(double q) const override { return regge_decay(model_, q * q); }

  Harmonics emission(const Rung& rung) const override {
    return GluonPole(rung).means(alpha_bar(model_, rung.q_next * rung.q_next));
  }

  /// A rung there and back costs exp(-2 distance), and the diffusion coefficient is 7 zeta(3).
  KernelShape shape() const override {
    return {.reach = 13, .diffusion = 8.4, .widest_panel = 25, .finest_detail = 1};
  }

 private:
  Model model_;
};

}  // namespace

std::unique_ptr<Kernel> own_leading_kernel(const Model& model) {
  return std::make_unique<LeadingKernel>(model);
}

}  // namespace bfkl::solver
