#include "ladder_checks.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace bfkl::test {

std::vector<NamedPoint> model_cases() {
  return {
      {"fixed", model_with([](Model& m) { m.alpha_s = 0.2; }), 8},
      {"far above mu", model_with([](Model& m) { m.mu = 1e-3, m.q_b = 3; }), 4},
      {"below mu", model_with([](Model& m) { m.q_a = 0.05, m.q_b = 0.3; }), 20},
      {"least interval", model_with([](Model& m) { m.alpha_s = 0.2, m.dy_min = 1; }), 12},
      {"running", model_with([](Model& m) { m.alpha_s = {}, m.q_b = 5; }), 4},
      {"running, local", model_with([](Model& m) { m.alpha_s = {}, m.running.scheme = Scheme::local; }), 4},
      {"collinear", model_with([](Model& m) { m.alpha_s = 0.2, m.constraint = Constraint::collinear; }), 8},
      {"collinear, least interval",
       model_with([](Model& m) { m.alpha_s = 0.3, m.constraint = Constraint::collinear, m.dy_min = 0.4; }),
       10},
      {"collinear, running",
       model_with([](Model& m) { m.alpha_s = {}, m.constraint = Constraint::collinear, m.q_b = 4; }), 7},
  };
}

double used_rapidity(const Model& model, double q, double next_q) {
  if (model.constraint == Constraint::none) return 0;
  return std::abs(std::log((next_q * next_q + 1) / (q * q + 1))) / 2;
}

void add_wrong_ladder(const Model& model, double Y, std::size_t rungs, RadialLadders& ladders) {
  const double first = model.q_a / model.mu;
  const double last = rungs == 0 ? first : model.q_b / model.mu;
  for (std::size_t i = 0; i <= rungs; ++i) {
    ladders.q.push_back(i < rungs ? first : last);
    ladders.step.push_back(i + 1 == rungs ? last - first : 0);
    ladders.dy.push_back(model.dy_min);
  }
  ladders.dy.back() = Y - used_rapidity(model, first, last) - static_cast<double>(rungs) * model.dy_min;
  ladders.trial.push_back(ladders.size());
  ladders.weight.push_back(1);
  ladders.offset.push_back(ladders.q.size());
}

Features features(const RadialLadders& ladders, std::size_t ladder) {
  const std::size_t first = ladders.offset[ladder];
  const std::size_t last = ladders.offset[ladder + 1] - 1;
  const std::size_t middle = (first + last) / 2;
  const double height = std::log(ladders.q[middle]);
  return {std::log(ladders.q[first + 1]),
          height,
          height * height,
          std::log(ladders.q[last - 1]),
          std::asinh(std::abs(ladders.step[first])),
          std::asinh(std::abs(ladders.step[middle])),
          ladders.dy[first],
          ladders.dy[last],
          ladders.dy[middle] * height};
}

void add_features(const RadialLadders& ladders, std::size_t ladder, FeatureSums& sums) {
  const Features values = features(ladders, ladder);
  const double weight = ladders.weight[ladder];
  for (std::size_t i = 0; i < feature_count; ++i) sums[i].add_unit(weight * values[i], weight);
}

void check_same_features(const FeatureSums& one, const FeatureSums& other) {
  for (std::size_t feature = 0; feature < feature_count; ++feature) {
    const Estimate a = one[feature].estimate().value_or(Estimate{NAN, NAN});
    const Estimate b = other[feature].estimate().value_or(Estimate{NAN, NAN});
    INFO("feature ", feature, ": ", a.value, " +- ", a.error, " and ", b.value, " +- ", b.error);
    CHECK(std::abs(a.value - b.value) < 4 * std::hypot(a.error, b.error));
  }
}

}  // namespace bfkl::test
