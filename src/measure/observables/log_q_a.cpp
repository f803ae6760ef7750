// The scale at which a free end probes the ladder: the mean of ln(|q_1| / GeV).
#include "core/portable_math.hpp"
#include "measure/observables/observable.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class FirstMomentum : public Observable {
 public:
  explicit FirstMomentum(const Model& model)
      : free_(ends_of(model).are_free()), log_mu_(portable::log(model.mu)) {}

 private:
  static constexpr Slot sums{tally_named("log_q_a")};
  static constexpr std::array<Result, 1> results{{{"log_q_a",
                                                   ResultKind::estimate,
                                                   "mean ln(q/GeV) of the first propagator, for free ends",
                                                   "1",
                                                   {"<ln q_a>"}}}};

  void add(const Batch& batch, Tallies& tallies) override {
    if (!free_) return;
    const double log_x = batch.weighted_sum([&](std::size_t i) { return batch.ladders->first_log_x[i]; });
    tallies.add(sums, log_x / 2 + log_mu_ * batch.weight, batch.weight);
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    if (free_) point.set("log_q_a", trial_sample(tallies).mean(tallies[sums]));
  }

  bool free_;
  double log_mu_;
};

}  // namespace

std::unique_ptr<Observable> make_log_q_a(const PointSpec& spec) {
  return std::make_unique<FirstMomentum>(spec.model);
}

}  // namespace bfkl
