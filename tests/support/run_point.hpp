// Runs a point as the program does, in one thread.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "processes/list.hpp"
#include "scan/chain/chain.hpp"
#include "scan/summary/point_reducer.hpp"
#include "scan/summary/solve.hpp"

namespace bfkl::test {

inline ChainState run_chain(Chain& chain, const PointSpec& spec, std::uint64_t seed, std::uint64_t number,
                            StoredLadders& ladders) {
  chain.start(spec, seed, number);
  while (!chain.finished()) chain.advance(ladders);
  return chain.state();
}

inline PointSummary run_point(const PointSpec& spec, std::uint64_t chains = 1, std::uint64_t seed = 1) {
  Chain chain;
  PointReducer reducer(spec);
  StoredLadders ladders;
  for (std::uint64_t number = 0; number < chains; ++number) {
    reducer.add(run_chain(chain, spec, seed, number, ladders));
    ladders.clear();
  }
  return reducer.summary();
}

inline PointSpec spec_of(const Model& model, double Y, std::uint64_t samples) {
  PointSpec spec;
  spec.model = model;
  spec.Y = Y;
  spec.samples = samples;
  choose_process({model.dijet ? "dijet" : model.impact ? "impact" : "ladder"}, spec);
  return spec;
}

/// What the solver gives for a sampled result: the acceptance ratio measures its cross section.
inline const MaybeEstimate& expected_of(const PointSummary& solved, std::string_view name) {
  return solved.estimate(name == "acceptance.sigma" ? solved.main : name);
}

inline bool warns_of(const PointSummary& point, const std::string& words) {
  return std::ranges::any_of(point.warnings,
                             [&](const std::string& text) { return text.find(words) != std::string::npos; });
}

}  // namespace bfkl::test
