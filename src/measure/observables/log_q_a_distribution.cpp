// The distribution of ln(|q_1| / GeV): the scales at which a free end probes the ladder.
#include "core/portable_math.hpp"
#include "measure/observables/observable.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class FirstMomentumDistribution : public Observable {
 public:
  explicit FirstMomentumDistribution(const Model& model)
      : free_(ends_of(model).are_free()), log_mu_(portable::log(model.mu)) {}

 private:
  static constexpr std::array<Result, 1> results{
      {{.name = "log_q_a_distribution",
        .kind = ResultKind::histogram,
        .description = "of ln(q/GeV) of the first propagator, for free ends",
        .variable = {"ln(q_a/GeV)"}}}};

  void add(const Batch& batch, Tallies& tallies) override {
    if (!free_) return;
    const LadderRecords& ladders = *batch.ladders;
    for (std::size_t i = 0; i < ladders.count; ++i)
      histogram_.fill(double{ladders.first_log_x[i]} / 2 + log_mu_, ladders.weight[i]);
    histogram_.end_batch(batch.weight, tallies);
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    point.set("log_q_a_distribution", histogram_.finish(tallies, trial_sample(tallies)));
  }

  bool free_;
  double log_mu_;
  HistogramTally histogram_{{tally_named("log_q_a_distribution")}, equal_edges(-4, 12, 32)};
};

}  // namespace

std::unique_ptr<Observable> make_log_q_a_distribution(const PointSpec& spec) {
  return std::make_unique<FirstMomentumDistribution>(spec.model);
}

}  // namespace bfkl
