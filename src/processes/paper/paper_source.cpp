#include "processes/paper/paper_source.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "core/portable_math.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "physics/ends.hpp"
#include "processes/paper/paper_layout.hpp"
#include "processes/paper/paper_point.hpp"
#include "processes/paper/step_one.hpp"
#include "processes/paper/step_two.hpp"
#include "processes/paper/walkers.hpp"
#include "sampler/trials/completion.hpp"

namespace bfkl {
namespace {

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
