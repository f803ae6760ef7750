// How hard is the hardest gluon of a ladder? Measures <ln(k_max / GeV)> at alpha_s = 0.1 and Y = 20.
#include <algorithm>
#include <bfkl/generator.hpp>
#include <cmath>
#include <cstdio>

namespace {

double log_hardest_gluon(const bfkl::Ladder& ladder) {
  double hardest = 0;
  for (const bfkl::Gluon& gluon : ladder.gluons) hardest = std::max(hardest, std::hypot(gluon.kx, gluon.ky));
  return std::log(hardest);
}

/// Ladders are independent, so the error follows from their scatter.
class WeightedMean {
 public:
  void add(double value, double weight) {
    const double weighted = weight * value;
    a_ += weighted;
    b_ += weight;
    aa_ += weighted * weighted;
    ab_ += weighted * weight;
    bb_ += weight * weight;
  }

  double value() const { return a_ / b_; }
  double error() const { return std::sqrt((aa_ - value() * (2 * ab_ - value() * bb_)) / (b_ * b_ - bb_)); }

 private:
  double a_ = 0, b_ = 0, aa_ = 0, ab_ = 0, bb_ = 0;
};

}  // namespace

int main() {
  bfkl::Model model;  // the paper's settings
  model.alpha_s = 0.1;
  bfkl::Generator generator(model, /*Y=*/20, /*seed=*/1);

  WeightedMean hardest;
  for (int i = 0; i < 100'000; ++i) {
    const bfkl::Ladder& ladder = generator.next();
    hardest.add(log_hardest_gluon(ladder), ladder.weight);
  }

  const bfkl::CrossSection green = generator.cross_section();
  std::printf("G = %.6f +- %.6f GeV^-2\n", green.value, green.error);
  std::printf("<ln k_max> = %.4f +- %.4f\n", hardest.value(), hardest.error());
}
