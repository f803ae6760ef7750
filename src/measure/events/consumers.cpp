#include "measure/events/consumers.hpp"

#include "measure/events/jet_tally.hpp"

namespace bfkl {
namespace {

class JetConsumer : public LadderConsumer {
 public:
  JetConsumer(const JetSettings& settings, const PointSpec& spec) : jets_(settings, spec.Y, spec.bins) {}

  void add(const CompleteLadders& ladders, Tallies& tallies) override {
    for (std::size_t index = 0; index < ladders.size(); ++index) {
      ladders.copy_to(index, ladder_);
      jets_.add(ladder_);
    }
    jets_.finish_batch(tallies);
  }

 private:
  JetTally jets_;
  Ladder ladder_;
};

}  // namespace

std::vector<std::unique_ptr<LadderConsumer>> make_consumers(const PointSpec& spec) {
  std::vector<std::unique_ptr<LadderConsumer>> consumers;
  if (spec.jets) consumers.push_back(std::make_unique<JetConsumer>(*spec.jets, spec));
  return consumers;
}

}  // namespace bfkl
