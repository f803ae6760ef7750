#include "measure/own/own_tally.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "core/assert.hpp"
#include "measure/observables/histogram_tally.hpp"
#include "measure/own/own_library.hpp"
#include "measure/own/own_sums.hpp"

namespace bfkl {
namespace {

class OwnTally : public LadderConsumer {
 public:
  OwnTally(const PointSpec& spec, const OwnObservable& observable)
      : spec_(spec),
        results_(*observable.results),
        instance_(*observable.library),
        choices_(scale_choice_count(spec)),
        cells_(results_.cells()),
        totals_(choices_ * results_.declared().size()) {
    const auto is_alike = [](const OwnResult& a, const OwnResult& b) {
      return a.name == b.name && a.edges == b.edges;
    };
    if (!std::ranges::equal(instance_.declared(), results_.declared(), is_alike))
      throw OwnObservableError("declares other results each time that it is made");
    for (std::size_t choice = 0; choice < choices_; ++choice) {
      for (std::size_t i = 0; i < results_.declared().size(); ++i)
        sums_.emplace_back(Slot{own_sums, choice * cells_.size() + results_.first_cell(i)},
                           results_.declared()[i].edges);
    }
  }

  void add(const CompleteLadders& ladders, Tallies& tallies) override {
    BFKL_ASSERT(ladders.size() == 0 || ladders.varied_weights.size() + 1 == choices_);
    std::ranges::fill(cells_, Cell{});
    std::ranges::fill(totals_, 0);
    const std::span<RatioSums> scatter = tallies.entries(own_scatter_sums, cells_.size());
    for (std::size_t index = 0; index < ladders.size(); ++index) {
      for (const OwnInstance::Entry& entry : instance_.entries_for(event_of(ladders, index))) enter(entry);
      finish_ladder(ladders, index, scatter);
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i].end_batch(totals_[i], tallies);
  }

 private:
  struct Cell {
    std::size_t result = 0;
    double sum = 0;      ///< over this ladder's entries, without its weight
    double factors = 0;  ///< likewise, for a mean
    bool is_reached = false;
    bool has_changed = false;
    std::optional<double> last_x;  ///< of a mean, in this batch
  };

  own::abi::EventData event_of(const CompleteLadders& ladders, std::size_t index) {
    ladders.copy_to(index, ladder_);
    const auto& [weight, propagators, gluons] = ladder_;
    if (spec_.jets) find_jets(gluons, *spec_.jets, jets_);
    const bool is_in_bin = spec_.collider && spec_.collider->bin;
    return {.Y = is_in_bin ? (gluons.empty() ? 0 : gluons.back().y) + propagators.back().dy : spec_.Y,
            .y_a = spec_.collider ? &ladders.y_a[index] : nullptr,
            .propagators = propagators.data(),
            .gluons = gluons.data(),
            .gluon_count = gluons.size(),
            .jets = jets_.data(),
            .jet_count = jets_.size(),
            .has_jets = spec_.jets.has_value()};
  }

  void enter(const OwnInstance::Entry& entry) {
    const bool is_mean = results_.declared()[entry.result].is_mean();
    const std::optional<std::size_t> bin = is_mean ? 0 : sums_[entry.result].bin_of(entry.x);
    if (!bin) return;
    const std::size_t number = results_.first_cell(entry.result) + *bin;
    Cell& cell = cells_[number];
    if (!cell.is_reached) reached_.push_back(number);
    cell.is_reached = true;
    cell.result = entry.result;
    cell.sum += is_mean ? entry.factor * entry.x : entry.factor;
    if (!is_mean) return;
    cell.factors += entry.factor;
    cell.has_changed |= cell.last_x.value_or(entry.x) != entry.x;
    cell.last_x = entry.x;
  }

  void finish_ladder(const CompleteLadders& ladders, std::size_t index, std::span<RatioSums> scatter) {
    const std::size_t count = results_.declared().size();
    for (std::size_t choice = 0; choice < choices_; ++choice) {
      const double weight = choice == 0 ? ladders.weight[index] : ladders.varied_weights[choice - 1][index];
      for (std::size_t i = 0; i < count; ++i)
        totals_[choice * count + i] += results_.declared()[i].is_mean() ? 0 : weight;
      for (const std::size_t number : reached_) {
        const Cell& cell = cells_[number];
        sums_[choice * count + cell.result].fill_bin(number - results_.first_cell(cell.result),
                                                     weight * cell.sum);
        totals_[choice * count + cell.result] += weight * cell.factors;
      }
    }
    for (const std::size_t number : reached_) {
      Cell& cell = cells_[number];
      const double part = ladders.weight[index] * cell.sum;
      scatter[number].add_unit(part * part, cell.has_changed ? 1 : 0);
      cell = {.last_x = cell.last_x};
    }
    reached_.clear();
  }

  PointSpec spec_;  ///< which keeps the library and `results_` alive
  const OwnResults& results_;
  OwnInstance instance_;
  std::size_t choices_;
  std::vector<Cell> cells_;
  std::vector<std::size_t> reached_;  ///< the cells that this ladder has filled
  std::vector<HistogramTally> sums_;  ///< of each result, for each choice of scales; a mean has one bin
  std::vector<double> totals_;        ///< their denominators in this batch
  Ladder ladder_;
  std::vector<Jet> jets_;
};

}  // namespace

std::unique_ptr<LadderConsumer> make_own_tally(const PointSpec& spec) {
  BFKL_ASSERT(spec.observable && spec.observable->library);
  return std::make_unique<OwnTally>(spec, *spec.observable);
}

}  // namespace bfkl
