#include "app/collider_sample.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "scan/plan/log.hpp"

namespace bfkl {
namespace {

void refuse_several_samples(const Catalog& catalog, std::span<const PointBlock> blocks) {
  for (std::size_t i = 1; i < blocks.size(); ++i) {
    const std::size_t before = blocks[i - 1].point;
    const std::size_t point = blocks[i].point;
    const std::optional<RapidityBin> lower = catalog.spec(before).collider.value().bin;
    const std::optional<RapidityBin> upper = catalog.spec(point).collider.value().bin;
    if (catalog.points[before].series != catalog.points[point].series) {
      throw InputError(fmt::format(
          "this file has several models, whose events are not one sample; pick one, as in --point {}",
          series_name(catalog.series[catalog.points[point].series])));
    }
    if (!lower || !upper || lower->high > upper->low) {
      throw InputError(fmt::format(
          "only bins of Y that do not overlap form one sample, and Y = {} and {} are not such bins; "
          "pick a --point, or run with scan.Y = {{ edges = [...] }}",
          catalog.points[before].Y, catalog.points[point].Y));
    }
  }
}

/// What a user of the events could not see in them.
void warn_of_limits(const Catalog& catalog, std::span<const PointBlock> blocks) {
  const Collider collider = catalog.spec(blocks.front().point).collider.value();
  if (!collider.bin)
    log_warning("at a single Y, the events' cross section is dsigma/dY, in pb per unit of rapidity");
  if (collider.energy == EnergyRule::jets) {
    log_warning(
        "with collider.energy = \"jets\" the gluons' energy is not counted in x, so an event may need more "
        "than the beams have");
  }
  for (std::size_t i = 1; i < blocks.size(); ++i) {
    if (blocks[i].point > blocks[i - 1].point + 1)
      log_warning(fmt::format("the sample lacks the bin at Y = {}, which has no stored ladders",
                              catalog.points[blocks[i - 1].point + 1].Y));
  }
}

double stored_weight(const PointBlock& block, ChainReader& reader) {
  double sum = 0;
  for (const Piece& chain : block.chains) {
    reader.ladders(chain.position, [&](const StoredLadders& chunk) {
      sum = std::accumulate(chunk.weight.begin(), chunk.weight.end(), sum);
    });
  }
  return sum;
}

}  // namespace

ColliderSample::ColliderSample(const Catalog& catalog, std::span<const PointBlock> blocks,
                               ChainReader& reader) {
  refuse_several_samples(catalog, blocks);
  warn_of_limits(catalog, blocks);
  for (const auto [xi_r, xi_f] : scale_choices(catalog.spec(blocks.front().point).collider.value()))
    weight_names.push_back(weight_names.empty() ? "Default" : fmt::format("MUR{:g}_MUF{:g}", xi_r, xi_f));
  cross_sections.resize(weight_names.size());

  for (const PointBlock& block : blocks) {
    const PointSummary point = summary_of(catalog, block, reader);
    const std::optional<RapidityBin> bin = catalog.spec(block.point).collider.value().bin;
    const double width = bin ? bin->high - bin->low : 1;
    for (std::size_t i = 0; i < cross_sections.size(); ++i) {
      const Estimate found = (i == 0 ? point : point.rows("variations").at(i - 1))
                                 .estimate("cross_section")
                                 .value_or(Estimate{});
      cross_sections[i] = {cross_sections[i].value + width * found.value,
                           std::hypot(cross_sections[i].error, width * found.error)};
    }
    const double unit =
        width * point.estimate("cross_section").value_or(Estimate{}).value / stored_weight(block, reader);
    if (!(unit > 0 && std::isfinite(unit))) {
      throw InputError(fmt::format(
          "at Y = {} the stored ladders are too few to carry the cross section, since their weights cancel "
          "or it is unknown; raise output.ladders or scan.samples",
          point.Y));
    }
    unit_weight[block.point] = unit;
    events += block.ladders;
    trials += point.count("acceptance.total").value_or(0);
  }
}

}  // namespace bfkl
