// The canonical key of a point: the text by which stored work is recognised, whatever scan it was a part of.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "measure/observables/point_spec.hpp"

namespace bfkl {

/// Every key that may be scanned and applies, but Y. Two points with the same text are of one series.
std::string series_key(const PointSpec& spec);

/// Every key that the bits of the point's chains depend on, but alpha_s and Y.
std::string chain_key(const PointSpec& spec, std::uint64_t seed);

/// Whether a key is among those of `chain_key`.
bool shapes_chains(std::string_view key);

}  // namespace bfkl
