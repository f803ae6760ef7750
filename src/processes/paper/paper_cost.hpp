// Rough sizes of a chain of method `paper`, from a formula: for ordering tasks and for forecasts.
#pragma once

#include "measure/observables/point_spec.hpp"

namespace bfkl {

// It spends its time on sweeps, so it has defaults of its own.
constexpr std::uint64_t default_paper_samples = 512;
constexpr std::uint64_t default_paper_sweeps = 600;

/// Of a mean ladder.
double paper_rungs(const PointSpec& spec);

/// Of CPU for one chain, on a recent processor with AVX-512.
double paper_seconds(const PointSpec& spec);

}  // namespace bfkl
