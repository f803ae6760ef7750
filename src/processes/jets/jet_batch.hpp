// The trials of one batch that pass the cuts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "physics/jet_events.hpp"
#include "processes/jets/hard_partons.hpp"

namespace bfkl {

struct JetEvent {
  std::uint64_t trial = 0;
  std::size_t first_parton = 0;
  std::size_t parton_count = 0;
  double y_a = 0;
  std::array<double, 2> log_x{};
  double hardest = 0;  ///< the pT of its hardest parton
  double second = 0;   ///< and of the next
  TaggedJets jets;

  /// One over the density that it was drawn from, times every rung's 1 / (pi kappa^2). exp(log_volume) is a
  /// further factor.
  double volume = 0;
  double log_volume = 0;
  double bias = 1;          ///< the factor on its chance to be accepted
  double u_acceptance = 0;  ///< uniform
  HardDraws draws;
};

struct JetBatch {
  std::vector<JetEvent> events;
  std::vector<Gluon> partons;   ///< each event's by rising rapidity, from 0; the ends are among them
  std::vector<double> weights;  ///< for each event, one for each variation: d sigma / dY in pb

  std::span<const Gluon> partons_of(const JetEvent& event) const {
    return std::span(partons).subspan(event.first_parton, event.parton_count);
  }

  std::span<const double> weights_of(std::size_t event) const {
    const std::size_t count = weights.size() / events.size();
    return std::span(weights).subspan(event * count, count);
  }
};

/// The ladder of these partons, turned so that its first propagator lies along x.
void to_ladder(std::span<const Gluon> partons, Ladder& ladder);

}  // namespace bfkl
