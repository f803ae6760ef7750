#include "scan/plan/catalog.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "scan/input/canonical_key.hpp"
#include "scan/input/scanned_keys.hpp"

namespace bfkl {
namespace {

/// Every series once, and the number in that list of each input's series.
std::vector<SeriesSource> distinct_series(const std::vector<Config>& inputs,
                                          std::vector<std::vector<std::size_t>>& numbers) {
  std::vector<SeriesSource> sources;
  std::unordered_map<std::string, std::size_t> seen;
  for (const Config& config : inputs) {
    numbers.emplace_back();
    for (std::size_t series = 0; series < config.series_count(); ++series) {
      const auto [found, is_new] = seen.emplace(series_key(config.series(series)), sources.size());
      if (is_new) sources.push_back({&config, series});
      numbers.back().push_back(found->second);
    }
  }
  return sources;
}

/// A point that was typed comes before one that was added, since it has all the observables.
void join(CatalogPoint& point, const CatalogPoint& other, const std::vector<Config>& inputs) {
  if (other.precision) point.precision = std::min(*other.precision, point.precision.value_or(1));
  if (other.added ||
      (!point.added && inputs[other.input].common.samples <= inputs[point.input].common.samples))
    return;
  const std::optional<double> precision = point.precision;
  point = other;
  point.precision = precision;
}

}  // namespace

Catalog::Catalog(std::vector<Config> runs) : inputs(std::move(runs)) {
  std::vector<std::vector<std::size_t>> numbers;
  const std::vector<SeriesSource> sources = distinct_series(inputs, numbers);
  std::vector<SeriesName> names = name_series(inputs, sources);
  series.resize(sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const PointSpec first = sources[i].spec();
    series[names[i].position] = {first.model.alpha_s, first.alpha_from_pdf, std::move(names[i].settings)};
  }

  std::map<std::tuple<std::size_t, double, double>, CatalogPoint> ordered;
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    const Config& config = inputs[input];
    for (std::size_t index = 0; index < config.point_count(); ++index) {
      const CatalogPoint point{names[numbers[input][config.series_of(index)]].position,
                               config.Y_of(index),
                               config.width_of(index),
                               config.is_added(index),
                               input,
                               index,
                               config.precision_of(index)};
      join(ordered.emplace(std::tuple(point.series, point.Y, point.width), point).first->second, point,
           inputs);
    }
  }
  for (const auto& [place, point] : ordered) {
    if (series[point.series].points++ == 0) series[point.series].first_point = points.size();
    points.push_back(point);
  }
}

Catalog::Catalog(const Config& run, std::vector<Piece> its_pieces) : Catalog(std::vector{run}) {
  // An added point whose Y has since been typed has no number here.
  constexpr auto none = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> numbers(run.point_count(), none);
  for (std::uint32_t number = 0; number < points.size(); ++number) numbers[points[number].index] = number;
  pieces = std::move(its_pieces);
  for (Piece& piece : pieces) piece.point = numbers[piece.point];
  std::erase_if(pieces, [](const Piece& piece) { return piece.point == none; });
  keep_unbroken(pieces);
}

PointSpec Catalog::spec(std::size_t point) const {
  return inputs[points[point].input].point(points[point].index);
}

std::vector<std::uint32_t> Catalog::numbers_of(const Catalog& other) const {
  std::unordered_map<std::string, const CatalogSeries*> here;
  for (const CatalogSeries& each : series) here.emplace(series_key(spec(each.first_point)), &each);
  const auto place_of = [](const CatalogPoint& point) { return std::pair(point.Y, point.width); };
  std::vector<std::uint32_t> numbers;
  for (const CatalogSeries& theirs : other.series) {
    const CatalogSeries& ours = *here.at(series_key(other.spec(theirs.first_point)));
    const auto candidates = std::span(points).subspan(ours.first_point, ours.points);
    for (const CatalogPoint& point : std::span(other.points).subspan(theirs.first_point, theirs.points)) {
      const auto found = std::ranges::lower_bound(candidates, place_of(point), {}, place_of);
      numbers.push_back(static_cast<std::uint32_t>(&*found - points.data()));
    }
  }
  return numbers;
}

}  // namespace bfkl
