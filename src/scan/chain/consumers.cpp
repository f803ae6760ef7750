#include "scan/chain/consumers.hpp"

#include "measure/events/jet_tally.hpp"
#include "measure/events/member_tally.hpp"
#include "measure/own/own_tally.hpp"

namespace bfkl {

std::vector<std::unique_ptr<LadderConsumer>> make_consumers(const PointSpec& spec) {
  std::vector<std::unique_ptr<LadderConsumer>> consumers;
  if (spec.jets) consumers.push_back(std::make_unique<JetTally>(*spec.jets, spec.Y, spec.bins));
  if (spec.observable && spec.observable->is_filled) consumers.push_back(make_own_tally(spec));
  if (const std::size_t members = event_format(spec).members.size(); members > 0)
    consumers.push_back(make_member_tally(members));
  return consumers;
}

}  // namespace bfkl
