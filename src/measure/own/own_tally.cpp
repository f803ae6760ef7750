#include "measure/own/own_tally.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "core/assert.hpp"
#include "measure/observables/histogram_tally.hpp"
#include "measure/own/own_library.hpp"
#include "measure/own/own_sums.hpp"
#include "physics/collision.hpp"

namespace bfkl {
namespace {

class OwnTally : public LadderConsumer {
 public:
  OwnTally(const PointSpec& spec, const OwnObservable& observable)
      : spec_(spec),
        results_(*observable.results),
        instance_(*observable.library),
        format_(event_format(spec)),
        jet_fields_(static_cast<std::size_t>(
            std::ranges::find(format_.fields, "jet_radius", &EventField::name) - format_.fields.begin())),
        weight_names_(format_.weight_names()),
        choices_(scale_choice_count(spec)),
        cells_(results_.cells()),
        totals_(choices_ * results_.declared().size()) {
    for (const std::string& name : weight_names_) name_texts_.push_back(name.c_str());
    for (const EventField& field : format_.fields) field_texts_.push_back(field.name.c_str());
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
    std::ranges::fill(cells_, Cell{});
    std::ranges::fill(totals_, 0);
    const std::span<RatioSums> scatter = tallies.entries(own_scatter_sums, cells_.size());
    for (std::size_t index = 0; index < ladders.size(); ++index) {
      for (const OwnInstance::Entry& entry : instance_.entries_for(event_of(ladders, index))) enter(entry);
      finish_ladder(scatter);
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
    if (format_.beams) collision_ = collision_in(ladders.records, index);
    weights_.assign(1, weight);
    fields_.clear();
    for (const EventColumn& column : ladders.records)
      (fields_.size() < format_.fields.size() ? fields_ : weights_).push_back(column.values[index]);
    if (spec_.jets) find_jets(gluons, *spec_.jets, jets_);
    if (jet_fields_ < fields_.size()) find_recorded_jets();
    return {.Y = format_.beams ? collision_.Y : spec_.Y,
            .y_a = format_.beams ? &collision_.y_a : nullptr,
            .propagators = propagators.data(),
            .gluons = gluons.data(),
            .gluon_count = gluons.size(),
            .jets = jets_.data(),
            .jet_count = jets_.size(),
            .has_jets = spec_.jets || jet_fields_ < fields_.size(),
            .flavours = collision_.flavours.data(),
            .weights = weights_.data(),
            .weight_names = name_texts_.data(),
            .weight_count = weights_.size(),
            .fields = fields_.data(),
            .field_names = field_texts_.data(),
            .field_count = fields_.size()};
  }

  /// A record that has jet_radius, jet_pt_min and jet_y_max defines jets among all the event's partons.
  void find_recorded_jets() {
    const std::span<const double> cuts = std::span(fields_).subspan(jet_fields_);
    find_jets(all_partons(ladder_), {cuts[0], cuts[1]}, jets_);
    std::erase_if(jets_, [&](const Jet& jet) { return std::abs(collision_.y_a + jet.y) >= cuts[2]; });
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

  void finish_ladder(std::span<RatioSums> scatter) {
    const std::size_t count = results_.declared().size();
    for (std::size_t row = 0; row <= format_.variations.size(); ++row) {
      const std::size_t choice = row == 0 ? 0 : format_.variations[row - 1].slot + 1;
      const double weight = weights_[row];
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
      const double part = ladder_.weight * cell.sum;
      scatter[number].add_unit(part * part, cell.has_changed ? 1 : 0);
      cell = {.last_x = cell.last_x};
    }
    reached_.clear();
  }

  PointSpec spec_;  ///< which keeps the library and `results_` alive
  const OwnResults& results_;
  OwnInstance instance_;
  EventFormat format_;
  std::size_t jet_fields_;  ///< where they start among the fields, or the number of those
  std::vector<std::string> weight_names_;
  std::vector<const char*> name_texts_;
  std::vector<const char*> field_texts_;
  std::size_t choices_;
  std::vector<Cell> cells_;
  std::vector<std::size_t> reached_;  ///< the cells that this ladder has filled
  std::vector<HistogramTally> sums_;  ///< of each result, for each choice of scales; a mean has one bin
  std::vector<double> totals_;        ///< their denominators in this batch
  Ladder ladder_;
  Collision collision_;
  std::vector<double> fields_;
  std::vector<double> weights_;
  std::vector<Jet> jets_;
};

}  // namespace

std::unique_ptr<LadderConsumer> make_own_tally(const PointSpec& spec) {
  BFKL_ASSERT(spec.observable && spec.observable->library);
  return std::make_unique<OwnTally>(spec, *spec.observable);
}

}  // namespace bfkl
