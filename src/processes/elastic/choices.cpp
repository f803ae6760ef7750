#include "processes/elastic/choices.hpp"

#include <algorithm>
#include <numeric>

namespace bfkl::elastic {

Choices::Choices(const BinWeights& weights, double floor) {
  // A slot has 2^16 tickets, and each bin gets a whole number of them.
  constexpr std::int32_t per_slot = 1 << 16;
  constexpr std::int32_t all = per_slot * bin_count;
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::array<std::int32_t, bin_count> tickets{};
  for (std::size_t bin = 0; bin < bin_count; ++bin) {
    const double share = sum > 0 ? (1 - floor) * (weights[bin] / sum) + floor / bin_count : 1.0 / bin_count;
    tickets[bin] = std::max(1, static_cast<std::int32_t>(share * all));
  }
  *std::ranges::max_element(tickets) += all - std::accumulate(tickets.begin(), tickets.end(), 0);

  std::array<std::uint16_t, bin_count> poor{}, rich{};
  std::size_t poor_count = 0, rich_count = 0;
  for (std::uint16_t bin = 0; bin < std::uint16_t{bin_count}; ++bin) {
    slots_[bin].probability = static_cast<float>(tickets[bin]) / static_cast<float>(all);
    (tickets[bin] < per_slot ? poor[poor_count++] : rich[rich_count++]) = bin;
  }
  while (poor_count > 0) {
    const std::uint16_t bin = poor[--poor_count];
    const std::uint16_t donor = rich[rich_count - 1];
    slots_[bin].last_kept = static_cast<std::uint16_t>(tickets[bin] - 1);
    slots_[bin].alias = donor;
    tickets[donor] -= per_slot - tickets[bin];
    if (tickets[donor] < per_slot) poor[poor_count++] = rich[--rich_count];
  }
}

}  // namespace bfkl::elastic
