#include "app/event_sample.hpp"

#include <fmt/format.h>

#include <cmath>
#include <queue>
#include <utility>

#include "runtime/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

/// Of the file's, in memory for all bins together.
constexpr std::size_t numbers_held = 1 << 20;

void check_one_sample(const Catalog& catalog, std::span<const PointBlock> blocks) {
  for (std::size_t i = 1; i < blocks.size(); ++i) {
    const CatalogPoint& lower = catalog.points[blocks[i - 1].point];
    const CatalogPoint& upper = catalog.points[blocks[i].point];
    if (lower.series != upper.series) {
      throw InputError(fmt::format(
          "this file has several models, whose events are not one sample; pick one, as in --point {}",
          series_name(catalog.series[upper.series])));
    }
    constexpr double rounding = 1e-12;
    const double gap = (upper.Y - upper.width / 2) - (lower.Y + lower.width / 2);
    if (lower.width == 0 || upper.width == 0 || gap < -rounding) {
      throw InputError(fmt::format(
          "only bins of Y that do not overlap form one sample, and Y = {} and {} are not such bins; "
          "pick a --point, or run with scan.Y = {{ edges = [...] }}",
          lower.Y, upper.Y));
    }
    if (gap > rounding)
      log_warning(fmt::format("the file has no bin between those at Y = {} and {}", lower.Y, upper.Y));
  }
}

Attributes point_attributes(const Catalog& catalog, std::size_t number, const PointSummary& summary) {
  const CatalogPoint& point = catalog.points[number];
  const CatalogSeries& series = catalog.series[point.series];
  Attributes attributes{{"point", std::to_string(number)},
                        {"alpha_s", coupling_text(series)},
                        {"Y", fmt::format("{}", point.Y)}};
  for (const AxisValue& setting : series.settings) attributes[setting.key] = value_text(setting);
  if (!summary.estimate(summary.main)) return attributes;
  attributes["cross_section_kind"] = summary.main;
  attributes["cross_section_units"] = summary.entry(summary.main).result->units;
  return attributes;
}

/// Adds those of a point, one for each weight. One that is unknown is the central one, as HepMC3 would
/// assume.
void add_cross_sections(const PointSummary& point, std::size_t members, double width,
                        std::vector<Estimate>& sums) {
  const MaybeEstimate& central = point.estimate(point.main);
  if (!central) return;
  std::vector found{*central};
  for (const ResultTable& row : point.rows("variations"))
    found.push_back(row.estimate(point.main).value_or(*central));
  for (std::size_t member = 0; member < members; ++member) {
    const std::vector<double>& values = point.numbers("member_cross_sections");
    found.push_back({values.empty() ? central->value : values[member], central->error});
  }
  sums.resize(found.size());
  for (std::size_t i = 0; i < sums.size(); ++i)
    sums[i] = {sums[i].value + width * found[i].value, std::hypot(sums[i].error, width * found[i].error)};
}

double picobarn_of_unit_weight(const PointSummary& point, double width, double weight_sum, double Y) {
  const double unit = width * point.estimate(point.main).value_or(Estimate{}).value / weight_sum;
  if (unit > 0 && std::isfinite(unit)) return unit;
  throw InputError(fmt::format(
      "at Y = {} the stored ladders are too few to carry the cross section, since their weights cancel "
      "or it is unknown; raise output.ladders or scan.samples",
      Y));
}

void warn_of_empty_point(const PointSummary& point, double Y) {
  const MaybeEstimate& lost = point.estimate(point.main);
  if (lost == Estimate{})
    return log_info(fmt::format("at Y = {} the cross section is zero, so there are no events", Y));
  log_warning(fmt::format("the events lack the point at Y = {}, which has no stored ladders; its {} is {}", Y,
                          point.main, lost ? fmt::format("{:.3g}", lost->value) : "unknown"));
}

}  // namespace

EventSample::EventSample(const Catalog& catalog, std::span<const PointBlock> blocks, ChainReader& reader,
                         const ExportFlags& flags, Listing& listing) {
  check_one_sample(catalog, blocks);
  EventLabel whole;
  for (const PointBlock& block : blocks) {
    const CatalogPoint& point = catalog.points[block.point];
    const PointSummary summary = summary_of(catalog, block, reader);
    if (block.ladders == 0) {
      warn_of_empty_point(summary, point.Y);
      continue;
    }
    Bin& bin = bins_.emplace_back(
        Bin{{catalog, block, reader, flags, numbers_held / blocks.size()}, listing.labels.size()});
    if (bin.events.events_in_part() == 0) {
      throw InputError(
          fmt::format("--part: the {} at Y = {} cannot fill {} parts; take fewer, or raise output.ladders",
                      counted(block.ladders, "event"), point.Y, flags.part.count));
    }
    const double width = point.width > 0 ? point.width : 1;
    if (listing.beams)
      bin.unit = picobarn_of_unit_weight(
          summary, width, bin.events.weight_sum() / static_cast<double>(flags.part.count), point.Y);
    listing.labels.push_back({.attributes = point_attributes(catalog, block.point, summary)});
    add_cross_sections(summary, event_format(catalog.spec(block.point)).members.size(), width,
                       whole.cross_sections);
    whole.accepted += bin.events.events_in_part();
    for (const Piece& chain : block.chains) whole.attempted += chain.trials;
  }
  whole.attempted /= flags.part.count;
  for (const Bin& bin : bins_) {
    whole.attributes = listing.labels[bin.label].attributes;
    listing.labels[bin.label] = whole;
  }
}

void EventSample::write(Event& event, const std::function<void(const Event&)>& sink) {
  // A bin's next event is due at the middle of its share of the bin.
  using Turn = std::pair<double, Bin*>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  const auto queue = [&](Bin& bin) {
    const double due =
        (static_cast<double>(bin.events.passed()) + 0.5) / static_cast<double>(bin.events.size());
    if (due < 1) turns.emplace(due, &bin);
  };
  for (Bin& bin : bins_) queue(bin);
  for (; !turns.empty(); ++event.number) {
    Bin& bin = *turns.top().second;
    turns.pop();
    if (bin.events.next(event)) {
      event.label = bin.label;
      for (double& weight : event.weights) weight *= bin.unit;
      sink(event);
    }
    queue(bin);
  }
  bins_.clear();
}

}  // namespace bfkl
