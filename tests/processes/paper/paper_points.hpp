// Points of method `paper`, for its tests.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "processes/paper/paper_layout.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {

inline PointSpec paper_spec(const Model& model, double Y, std::uint64_t samples, std::uint64_t sweeps) {
  PointSpec spec = spec_of(model, Y, samples);
  choose_process({.method = "paper"}, spec);
  spec.sweeps = sweeps;
  spec.stored_ladders = 0;
  return spec;
}

inline Model running_model(Scheme scheme = Scheme::paper) {
  Model model;
  model.alpha_s = {};
  model.running.scheme = scheme;
  return model;
}

}  // namespace bfkl::test
