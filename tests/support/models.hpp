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
Model model_with(const Change& change) {
  Model model;
  change(model);
  return model;
}

inline ImpactFactors two_photons() {
  return {VirtualPhoton{Polarisation::transverse, 4}, VirtualPhoton{Polarisation::longitudinal, 2}};
}

/// At leading order.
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
      {"collinear dijets with a least interval", model_with([](Model& m) {
         m.alpha_s = 0.2, m.dijet = DijetCuts{2, 3, {}}, m.dy_min = 0.3, m.constraint = Constraint::collinear;
       }),
       6},
      {"photons", model_with([](Model& m) { m.alpha_s = 0.2, m.impact = two_photons(); }), 5},
  };
}

/// One of each kind that has a kernel beyond leading order. Some of their weights are negative.
inline std::vector<NamedPoint> points_beyond_leading_order() {
  return {
      {"nll", model_with([](Model& m) { m.kernel = KernelKind::nll, m.alpha_s = 0.15, m.q_b = 5; }), 6},
      {"resummed, running", model_with([](Model& m) { m.kernel = KernelKind::nll_resummed, m.alpha_s = {}; }),
       10},
      {"resummed dijets", model_with([](Model& m) {
         m.kernel = KernelKind::nll_resummed, m.alpha_s = 0.2, m.dijet = DijetCuts{20, 30, {}};
       }),
       4},
  };
}

/// Each kind of ends with each rapidity rule and kernel that it allows. The coupling takes turns.
inline std::vector<NamedPoint> points_of_every_combination() {
  const ImpactTable signed_table{{0.3, 1, 2, 9}, {1, 3, -1, 0.5}};
  const std::vector<NamedPoint> ends{{"fixed ends", model_with([](Model& m) { m.q_b = 0.7; })},
                                     {"dijets", model_with([](Model& m) {
                                        m.dijet = DijetCuts{2, 3, 20};
                                      })},
                                     {"impact factors", model_with([&](Model& m) {
                                        m.impact = {two_photons().a, signed_table};
                                      })}};
  std::vector<NamedPoint> points;
  for (const NamedPoint& end : ends) {
    for (const double dy_min : {0.0, 0.4}) {
      for (const std::string kind : {"ll", "collinear", "nll", "resummed"}) {
        NamedPoint point{end.name + ", " + kind + (dy_min > 0 ? ", dy_min" : ""), end.model, 7};
        point.model.dy_min = dy_min;
        point.model.alpha_s = points.size() % 3 == 1 ? std::nullopt : std::optional(0.2);
        if (kind == "collinear") point.model.constraint = Constraint::collinear;
        if (kind == "nll") point.model.kernel = KernelKind::nll;
        if (kind == "resummed") point.model.kernel = KernelKind::nll_resummed;
        points.push_back(point);
      }
    }
  }
  return points;
}

}  // namespace bfkl::test
