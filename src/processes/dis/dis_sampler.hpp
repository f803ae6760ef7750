// Trials for the structure functions. The exact sampler grows them between two tables that follow the photon
// and the proton. Each trial draws a flavour, is shortened by that flavour's shortfall, and is then weighed
// by its true ends over the tables.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "processes/dis/structure_functions.hpp"
#include "sampler/trials/exact_sampler.hpp"

namespace bfkl::dis {

/// One thread's sampler, whose mean weight is F_T + F_L. The light quarks must be open.
class Sampler {
 public:
  Sampler(const Model& model, const Collision& collision, double Y, SamplerOptions options = {});

  /// Its batch holds the last trials, with their true weights.
  ExactSampler& ladders() { return ladders_; }

  const TrialBatch& sample(const Stream& stream, std::uint64_t first_trial, std::size_t count, Kept kept);

  struct Trial {
    Flavour flavour;
    double longitudinal = 0;  ///< the share of its weight
  };
  const std::vector<Trial>& trials() const { return trials_; }

 private:
  struct Channel {
    Flavour flavour;
    double chance = 0;
    double shortfall = 0;
    QuarkLoop loop;
  };

  static std::vector<Channel> open_channels(const Model& model, double Q2, double Y);
  Model with_tables(Model model, const Proton& proton) const;

  std::vector<Channel> channels_;
  std::shared_ptr<const FreeEnd> proton_;
  Model tabulated_;
  Ends tables_;
  ExactSampler ladders_;
  std::vector<Trial> trials_;
};

}  // namespace bfkl::dis
