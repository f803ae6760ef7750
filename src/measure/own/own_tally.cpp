#include "measure/own/own_tally.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "core/assert.hpp"
#include "measure/own/own_library.hpp"
#include "measure/own/own_sums.hpp"

namespace bfkl {
namespace {

std::optional<std::size_t> bin_of(const std::vector<double>& edges, double x) {
  if (x < edges.front() || x > edges.back()) return std::nullopt;
  return std::upper_bound(edges.begin(), edges.end() - 1, x) - edges.begin() - 1;
}

class OwnTally : public LadderConsumer {
 public:
  OwnTally(const PointSpec& spec, const OwnObservable& observable)
      : spec_(spec),
        results_(*observable.results),
        instance_(*observable.library),
        choices_(scale_choice_count(spec)),
        cells_(results_.cells()),
        ladder_weights_(choices_),
        batch_(choices_ * results_.cells()) {
    const auto is_alike = [](const OwnResult& a, const OwnResult& b) {
      return a.name == b.name && a.edges == b.edges;
    };
    if (!std::ranges::equal(instance_.declared(), results_.declared(), is_alike))
      throw OwnObservableError("declares other results each time that it is made");
  }

  void add(const CompleteLadders& ladders, Tallies& tallies) override {
    BFKL_ASSERT(ladders.size() == 0 || ladders.varied_weights.size() + 1 == choices_);
    std::ranges::fill(cells_, Cell{});
    std::ranges::fill(batch_, Ratio{});
    std::ranges::fill(ladder_weights_, 0);
    const std::span<RatioSums> scatter = tallies.entries(own_scatter_sums, cells_.size());
    for (std::size_t index = 0; index < ladders.size(); ++index) {
      for (const OwnInstance::Entry& entry : instance_.entries_for(event_of(ladders, index))) enter(entry);
      finish_ladder(ladders, index, scatter);
    }
    finish_batch(tallies.entries(own_sums, batch_.size()));
  }

 private:
  struct Ratio {
    double numerator = 0;
    double denominator = 0;  ///< of a mean
  };

  struct Cell {
    Ratio of_ladder;  ///< without its weight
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

  Cell& reach(std::size_t number) {
    Cell& cell = cells_[number];
    if (!cell.is_reached) reached_.push_back(number);
    cell.is_reached = true;
    return cell;
  }

  void enter(const OwnInstance::Entry& entry) {
    const OwnResult& result = results_.declared()[entry.result];
    const std::size_t first = results_.first_cell(entry.result);
    if (result.is_mean()) {
      Cell& cell = reach(first);
      cell.of_ladder.numerator += entry.factor * entry.x;
      cell.of_ladder.denominator += entry.factor;
      cell.has_changed |= cell.last_x.value_or(entry.x) != entry.x;
      cell.last_x = entry.x;
    } else if (const std::optional<std::size_t> bin = bin_of(result.edges, entry.x)) {
      reach(first + *bin).of_ladder.numerator += entry.factor;
    }
  }

  void finish_ladder(const CompleteLadders& ladders, std::size_t index, std::span<RatioSums> scatter) {
    for (std::size_t choice = 0; choice < choices_; ++choice) {
      const double weight = choice == 0 ? ladders.weight[index] : ladders.varied_weights[choice - 1][index];
      ladder_weights_[choice] += weight;
      for (const std::size_t number : reached_) {
        Ratio& sums = batch_[choice * cells_.size() + number];
        sums.numerator += weight * cells_[number].of_ladder.numerator;
        sums.denominator += weight * cells_[number].of_ladder.denominator;
      }
    }
    for (const std::size_t number : reached_) {
      Cell& cell = cells_[number];
      const double part = ladders.weight[index] * cell.of_ladder.numerator;
      scatter[number].add_unit(part * part, cell.has_changed ? 1 : 0);
      cell = {.of_ladder = {}, .last_x = cell.last_x};
    }
    reached_.clear();
  }

  void finish_batch(std::span<RatioSums> sums) const {
    for (std::size_t choice = 0, slot = 0; choice < choices_; ++choice) {
      for (std::size_t result = 0; result < results_.declared().size(); ++result) {
        const bool is_mean = results_.declared()[result].is_mean();
        for (; slot < choice * cells_.size() + results_.first_cell(result + 1); ++slot)
          sums[slot].add_unit(batch_[slot].numerator,
                              is_mean ? batch_[slot].denominator : ladder_weights_[choice]);
      }
    }
  }

  PointSpec spec_;  ///< which keeps the library and `results_` alive
  const OwnResults& results_;
  OwnInstance instance_;
  std::size_t choices_;
  std::vector<Cell> cells_;
  std::vector<std::size_t> reached_;    ///< the cells that this ladder has filled
  std::vector<double> ladder_weights_;  ///< of this batch, for each choice of scales
  std::vector<Ratio> batch_;            ///< in the order of `own_sums`
  Ladder ladder_;
  std::vector<Jet> jets_;
};

}  // namespace

std::unique_ptr<LadderConsumer> make_own_tally(const PointSpec& spec) {
  BFKL_ASSERT(spec.observable && spec.observable->library);
  return std::make_unique<OwnTally>(spec, *spec.observable);
}

}  // namespace bfkl
