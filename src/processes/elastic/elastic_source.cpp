// The elastic ladder as a source of batches: its trials, von Neumann's acceptance, and their tallies.
#include <vector>

#include "core/portable_math.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/source/trial_totals.hpp"
#include "processes/elastic/elastic_point.hpp"
#include "processes/elastic/elastic_sampler.hpp"

namespace bfkl::elastic {
namespace {

constexpr Slot rung_sums{tally_named("elastic"), 0};
constexpr Slot slope_sums{tally_named("elastic"), 1};

class ElasticSource : public BatchSource {
 public:
  explicit ElasticSource(const PointSpec& spec)
      : Y_(spec.Y),
        Q_(elastic_of(spec).Q),
        samples_(spec.samples),
        sampler_(spec.model, elastic_of(spec), spec.Y, spec.guide_distortion),
        own_log_bound_(sampler_.log_bound() + portable::log(spec.bound_factor)) {}

  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    const auto [first, count, log_bound] =
        next_batch(totals, samples_, sampler_.largest_batch(), own_log_bound_);
    sampler_.set_log_bound(log_bound);
    const WeightedTrials& trials = sampler_.sample(stream, first, count, wanted > 0);
    sampler_.extract_accepted(wanted, accepted);
    accepted.records = {{"Q", std::vector(accepted.size(), Q_)}};
    add_weights(trials.weight, trials.accepted_weight, log_bound, totals, tallies);

    double sum = 0, squares = 0, rungs = 0, regge = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const double weight = trials.weight[i];
      sum += weight;
      squares += weight * weight;
      rungs += weight * trials.rungs[i];
      regge += weight * trials.regge[i];
    }
    tally_sample_size(sum, squares, tallies);
    tallies.add(rung_sums, rungs, sum);
    tallies.add(slope_sums, (rungs - regge) / Y_, sum);
  }

 private:
  double Y_;
  double Q_;
  std::uint64_t samples_;
  ElasticSampler sampler_;
  double own_log_bound_;
};

}  // namespace

EventFormat elastic_events() {
  return {.fields = {{"Q", "GeV", "the momentum transfer sqrt(-t), which lies along x"}},
          .why_no_events =
              R"(with process.kind = "elastic" the ladders are terms of an amplitude, and emit nothing)"};
}

std::unique_ptr<BatchSource> make_elastic_source(const PointSpec& spec) {
  return std::make_unique<ElasticSource>(spec);
}

void summarise_trials(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  const Sample sample = trial_sample(tallies);
  point.set("multiplicity", sample.mean(tallies[rung_sums], 1));
  point.set("slope", sample.mean(tallies[slope_sums], 1 / spec.Y));
}

}  // namespace bfkl::elastic
