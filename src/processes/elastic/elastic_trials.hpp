// A batch of weighted elastic ladders, grown side by side a rung at a time, in the units of reduced.hpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/random.hpp"
#include "processes/elastic/first_bins.hpp"

namespace bfkl::elastic {

constexpr std::size_t max_trials = 256;

/// One value a ladder. The extra line keeps the arrays apart in the cache.
template <class T>
struct alignas(64) Column : std::array<T, max_trials + 16> {};

/// The weight is factor * exp(exponent).
struct Trial {
  double factor = 0;
  double exponent = 0;
  double regge = 0;  ///< the sum of decay times interval
  std::uint32_t rungs = 0;
  double u_acceptance = 0;
};

/// A propagator, with the gluon before it.
struct Link {
  std::size_t index = 0;  ///< of its trial
  std::size_t place = 0;  ///< in its ladder
  double qx = 0, qy = 0, kx = 0, ky = 0;
  double interval = 0;
  // The density of its draws, per d^2q and per rung's tau, is density * exp(-rate * interval).
  double density = 0;
  double rate = 0;
};

/// The ladders that are still growing, packed.
struct Growing {
  std::size_t size = 0;
  Column<std::uint32_t> index;
  Column<double> qx, qy, tau, factor, exponent, regge;

  // What the stages of one rung hand on.
  std::array<Column<std::uint32_t>, 4> words;
  Column<double> near_place, far_place;  ///< of the two sides in Guide::sides
  Column<double> bearing, wait, rate;
  Column<std::uint32_t> piece, cell;
  Column<double> s, kind, exp_range, u;  ///< `kind` is the number of a BinKind
  Column<double> spread;                 ///< 1 over the density of s, u/2 and the rung's time
  Column<double> kx, ky, density;
};

struct TrialBatch {
  Stream stream;
  std::uint64_t first_trial = 0;
  std::vector<Trial> trials;
  bool keeps_links = false;
  std::vector<Link> links;
  Growing growing{};
};

/// Fills `batch.trials`, of which there are at most max_trials. Each depends only on the stream and its
/// number.
void grow_trials(const Guide& guide, const FirstBins& first_bins, double tau, TrialBatch& batch);

}  // namespace bfkl::elastic
