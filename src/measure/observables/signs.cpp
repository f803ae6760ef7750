#include "measure/observables/signs.hpp"

#include <array>

namespace bfkl {
namespace {

constexpr Slot negative_ladders{tally_named("signs"), 0};
constexpr Slot negative_weights{tally_named("signs"), 1};
constexpr std::array<Result, 1> sign_results{
    {{"negative_share",
      ResultKind::number,
      "share of accepted ladders whose weight is negative",
      "1",
      {.heading = "negative", .minor = true, .format = "{1:.3g}%"}}}};

}  // namespace

void SignTally::finish_batch(std::uint64_t accepted, Tallies& tallies) const {
  tallies.add(negative_ladders, accepted_, static_cast<double>(accepted));
  tallies.add(negative_weights, weight_, 1);
}

double negative_weight(const Tallies& tallies) {
  return tallies[negative_weights].a;
}

double signed_batches(const Tallies& tallies) {
  // Chains of different bounds are merged with different scales, so `b` is no count.
  return tallies[negative_weights].even_units();
}

void summarise_signs(std::uint64_t accepted, const Tallies& tallies, PointSummary& point) {
  point.declare(sign_results);
  const RatioSums ladders = tallies[negative_ladders];
  if (accepted > 0) point.set("negative_share", ladders.b > 0 ? ladders.a / ladders.b : 0);
}

}  // namespace bfkl
