// A tagged jet, as in Mueller and Navelet, Nucl. Phys. B282 (1987) 727: Phi is 1 within the cuts.
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class JetEnd : public FreeEnd {
 public:
  JetEnd(double k_min, std::optional<double> k_max)
      : k_min_(k_min), breaks_{2 * portable::log(k_min), k_max ? 2 * portable::log(*k_max) : HUGE_VAL} {}

  double at(double /*log_q2*/) const override { return 1; }
  const std::vector<double>& breaks() const override { return breaks_; }
  double typical_q() const override { return k_min_; }

 private:
  double k_min_;
  std::vector<double> breaks_;
};

}  // namespace

std::shared_ptr<const FreeEnd> free_end(double k_min, std::optional<double> k_max) {
  return std::make_shared<JetEnd>(k_min, k_max);
}

}  // namespace bfkl
