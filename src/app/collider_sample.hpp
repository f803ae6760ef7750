// The stored ladders of a collider's bins as one sample of events, whose weights are in picobarn.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "app/point_choice.hpp"
#include "cluster/storage/chain_reader.hpp"
#include "core/estimate.hpp"

namespace bfkl {

struct ColliderSample {
  /// Reads the ladders once, for the sum of their weights. Throws InputError unless `blocks` are one point,
  /// or bins of one series that do not overlap.
  ColliderSample(const Catalog& catalog, std::span<const PointBlock> blocks, ChainReader& reader);

  std::vector<std::string> weight_names;      ///< one for each of `scale_choices`
  std::vector<Estimate> cross_sections;       ///< likewise: pb, in all bins together
  std::map<std::size_t, double> unit_weight;  ///< by point: the picobarn of a ladder of weight 1
  std::uint64_t events = 0;
  std::uint64_t trials = 0;
};

}  // namespace bfkl
