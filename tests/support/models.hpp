// One point of each kind that the exact sampler supports.
#pragma once

#include <string>
#include <vector>

#include "bfkl/model.hpp"

namespace bfkl::test {

struct NamedPoint {
  std::string name;
  Model model;
  double Y = 0;
};

/// The paper's settings, after `change`.
template <class Change>
Model model_with(Change change) {
  Model model;
  change(model);
  return model;
}

inline std::vector<NamedPoint> points_of_each_kind() {
  return {
      {"fixed", model_with([](Model& m) { m.q_b = 7; }), 20},
      {"below mu", model_with([](Model& m) { m.q_a = 0.05, m.q_b = 0.3; }), 15},
      {"running", model_with([](Model& m) { m.alpha_s = {}; }), 8},
      {"least interval", model_with([](Model& m) { m.dy_min = 1; }), 25},
      {"collinear", model_with([](Model& m) { m.alpha_s = 0.2, m.constraint = Constraint::collinear; }), 12},
      {"dijets", model_with([](Model& m) {
         m.alpha_s = 0.2, m.dijet = DijetCuts{20, 30, 200};
       }),
       4},
  };
}

}  // namespace bfkl::test
