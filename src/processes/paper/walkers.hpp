// sigma(Y), the total weight of ladders with a free end, from von Neumann's acceptances.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/random.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "processes/paper/outlook.hpp"
#include "processes/paper/paper_layout.hpp"
#include "processes/paper/step_one.hpp"

namespace bfkl {

/// Step-1 ladders that advance together, each weighted by its product of Z, and are resampled at evenly
/// spaced rapidities. The product alone has too heavy a tail for an honest error.
class Walkers {
 public:
  Walkers(const CutKernel& kernel, const Outlook& outlook, const PointSpec& spec, const PaperLayout& layout);

  /// The logarithm of one population's unbiased estimate. Different trials give independent populations.
  double log_sigma(const Stream& stream, std::uint64_t trial, OfferCounts& counts);

 private:
  struct Walker {
    Momentum momentum;
    double rested = 0;  ///< the rapidity from which it may emit: dy_min after its last rung
    double weight = 0;
  };

  double log_weight_with_rungs(const Stream& stream, std::uint64_t trial, OfferCounts& counts);
  void emit(Walker& walker, double y, RandomSequence& random, OfferCounts& counts) const;
  void advance(Walker& walker, double y, RandomSequence& random, OfferCounts& counts) const;
  double resample(double uniform);

  const CutKernel& kernel_;
  const Outlook& outlook_;
  double Y_;
  double dy_min_;
  std::size_t stages_;
  std::vector<Walker> walkers_, survivors_;
  std::vector<double> merits_;  ///< summed up to each walker
};

}  // namespace bfkl
