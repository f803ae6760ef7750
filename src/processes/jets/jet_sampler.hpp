// Weighted trials for physics/jet_events.hpp. Each stage drops the trials that it can, before the dearer
// next: hard partons, soft gluons, clustering, a place in the laboratory, and the weights.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/random.hpp"
#include "processes/jets/end_densities.hpp"
#include "processes/jets/event_weights.hpp"
#include "processes/jets/hard_partons.hpp"
#include "processes/jets/jet_batch.hpp"
#include "processes/jets/jet_guide.hpp"
#include "processes/jets/placement.hpp"

namespace bfkl {

/// One thread's sampler.
class JetSampler {
 public:
  static constexpr std::size_t largest_batch = 256;

  explicit JetSampler(const JetPoint& point);

  /// The sum of the events' weights over `count` estimates the cross section.
  const JetBatch& sample(const JetGuide& guide, const Stream& stream, std::uint64_t first_trial,
                         std::size_t count);

  const EndDensities& densities() const { return densities_; }

 private:
  /// Of the partons so far.
  struct Sums {
    double kx = 0;
    double ky = 0;
    double backward = 0;  ///< of pT exp(-y)
    double forward = 0;   ///< of pT exp(y)
  };

  /// False if it fails the cuts.
  bool draw_event(const JetGuide& guide, const Stream& stream, JetEvent& event);
  Sums fill_ladder(JetEvent& event);
  void balance(Sums& sums, JetEvent& event);

  JetPoint point_;
  JetSettings clustering_;
  EndDensities densities_;
  HardPartons hard_;
  SoftGluons soft_;
  Placement placement_;
  EventWeights weights_;

  // Of the trial at hand.
  std::vector<Gluon> partons_;
  std::vector<std::size_t> places_;  ///< of the hard partons among them
  std::vector<Jet> jets_;

  JetBatch batch_;
};

}  // namespace bfkl
