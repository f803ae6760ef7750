#include "processes/paper/paper_source.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "physics/ends.hpp"
#include "processes/paper/mean_ladder.hpp"
#include "processes/paper/paper_layout.hpp"
#include "processes/paper/step_one.hpp"
#include "processes/paper/step_two.hpp"
#include "processes/paper/walkers.hpp"
#include "sampler/trials/completion.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

/// What all chains of one point share. It comes from tables and from a pilot run with a stream of its own, so
/// it depends on neither seed, chains nor samples.
struct PaperPoint {
  std::shared_ptr<const CutKernel> kernel;
  Outlook outlook;
  MeanLadderTally mean_ladder;
  double rungs = 0;     ///< of a mean step-1 ladder, dropped ones included
  double log_unit = 0;  ///< roughly ln sigma; in this unit its fourth power fits a double
};

// The pilot ends at the first of these.
constexpr std::size_t pilot_ladders = 1024;
constexpr std::uint64_t pilot_offers = 500'000;

PaperPoint run_paper_pilot(const PointSpec& spec) {
  const std::shared_ptr<const CutKernel> kernel = shared_cut_kernel(spec.model, spec.q_max);
  const Stream stream = pilot_stream(spec.model, spec.Y);
  const StepOne step_one(*kernel, spec.model, spec.Y);
  RadialLadders ladders;
  OfferCounts counts;
  std::uint64_t trials = 0;
  while (ladders.size() < pilot_ladders && counts.offered < pilot_offers)
    step_one.draw(stream, trials++, ladders, counts);
  const double rungs = static_cast<double>(counts.accepted) / static_cast<double>(trials);

  Outlook outlook(*kernel, spec.model, spec.Y);
  const double log_sigma =
      Walkers(*kernel, outlook, spec, PaperLayout(spec, rungs)).log_sigma(stream, 0, counts);
  return {kernel, std::move(outlook), MeanLadderTally(*kernel, spec.model.dy_min, ladders), rungs, log_sigma};
}

/// Built once a process.
std::shared_ptr<const PaperPoint> shared_paper_point(const PointSpec& spec) {
  static SharedCache<std::tuple<Model, double, double>, PaperPoint> cache(4);
  return cache.get({spec.model, spec.Y, spec.q_max}, [&] { return run_paper_pilot(spec); });
}

class PaperSource : public BatchSource {
 public:
  explicit PaperSource(const PointSpec& spec)
      : model_(spec.model),
        point_(shared_paper_point(spec)),
        samples_(spec.samples),
        layout_(spec, point_->rungs),
        step_one_(*point_->kernel, spec.model, spec.Y),
        walkers_(*point_->kernel, point_->outlook, spec, layout_),
        step_two_(spec),
        tally_(spec) {}

  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    ladders_.clear();
    std::vector<std::size_t> group_edges{0};
    while (group_edges.size() <= layout_.batch_groups && totals.trials < samples_) {
      draw_group(stream, totals);
      group_edges.push_back(ladders_.size());
    }
    point_->mean_ladder.add(ladders_, tallies);
    step_two_.run(stream, ladders_, tallies);
    for (std::size_t group = 0; group + 1 < group_edges.size(); ++group) {
      if (group_edges[group] == group_edges[group + 1]) continue;
      tally_.add(step_two_.measure(ladders_, group_edges[group], group_edges[group + 1]), tallies);
    }
    complete_ladders(model_, stream, ladders_, wanted, accepted);
  }

 private:
  void draw_group(const Stream& stream, ChainTotals& totals) {
    const std::uint64_t trials = std::min(layout_.group_trials, samples_ - totals.trials);
    OfferCounts counts;
    for (std::uint64_t i = 0; i < trials; ++i) step_one_.draw(stream, totals.trials + i, ladders_, counts);
    const double sigma = portable::exp(walkers_.log_sigma(stream, totals.trials, counts) - point_->log_unit);
    const double weight = sigma * static_cast<double>(trials);

    totals.trials += trials;
    totals.offered += counts.offered;
    totals.accepted += counts.accepted;
    totals.log_bound = point_->log_unit;
    totals.weight.add_unit(weight, static_cast<double>(trials));
    totals.accepted_weight = totals.weight;
    totals.weight_fourths += (weight * weight) * (weight * weight);
  }

  Model model_;
  std::shared_ptr<const PaperPoint> point_;
  std::uint64_t samples_;
  PaperLayout layout_;
  StepOne step_one_;
  Walkers walkers_;
  StepTwo step_two_;
  LadderTally tally_;
  RadialLadders ladders_;
};

}  // namespace

std::unique_ptr<BatchSource> make_paper_source(const PointSpec& spec) {
  if (ends_of(spec.model).are_free() || spec.model.constraint != Constraint::none ||
      spec.model.kernel != KernelKind::ll) {
    throw std::invalid_argument(
        "method 'paper' has only fixed ends and the leading kernel, without the collinear constraint");
  }
  return std::make_unique<PaperSource>(spec);
}

}  // namespace bfkl
