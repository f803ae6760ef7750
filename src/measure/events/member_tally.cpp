#include "measure/events/member_tally.hpp"

#include <fmt/format.h>

#include <numeric>
#include <vector>

#include "measure/observables/observable.hpp"
#include "physics/member_weights.hpp"

namespace bfkl {
namespace {

/// Entry m: the weight of member m over the central one.
constexpr TallyId member_sums = tally_named("pdf_members");

class MemberTally : public LadderConsumer {
 public:
  explicit MemberTally(std::size_t members) : members_(members) {}

  void add(const CompleteLadders& ladders, Tallies& tallies) override {
    if (ladders.size() == 0) return;
    const auto sum = [](const std::vector<double>& weights) {
      return std::accumulate(weights.begin(), weights.end(), 0.0);
    };
    const double central = sum(ladders.weight);
    const std::span<const EventColumn> columns = std::span(ladders.records).last(members_);
    for (std::size_t member = 0; member < members_; ++member)
      tallies.add({member_sums, member}, sum(columns[member].values), central);
  }

 private:
  std::size_t members_;
};

}  // namespace

std::unique_ptr<LadderConsumer> make_member_tally(std::size_t members) {
  return std::make_unique<MemberTally>(members);
}

void summarise_members(const ErrorRule& rule, const Tallies& tallies, PointSummary& point) {
  const MaybeEstimate central = point.estimate("cross_section");
  if (!central) return;
  std::vector<double> values(rule.members);
  for (std::size_t member = 0; member < rule.members && central != Estimate{}; ++member) {
    const auto [ratio, reason] = accepted_sample(tallies).mean(tallies[Slot{member_sums, member}]);
    if (!ratio)
      return point.warnings.push_back(fmt::format("no cross_section_pdf_low and _high: {}", reason));
    values[member] = central->value * ratio->value;
  }
  const auto [low, high] = uncertainty_range(rule, values);
  point.set("cross_section_pdf_low", low);
  point.set("cross_section_pdf_high", high);
  point.set("member_cross_sections", values);
}

}  // namespace bfkl
