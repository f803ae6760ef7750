#include "measure/own/own_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "measure/own/own_results.hpp"
#include "measure/own/own_sums.hpp"

namespace bfkl {
namespace {

/// An error that rests on N independent units is itself known to about 1/sqrt(2 N), here 13% and 16%.
constexpr double fewest_ladders = 30;
constexpr double fewest_batches = 20;

/// Whether the fourth powers, and so the squares behind the error, stayed within the range of a double.
bool is_in_range(const RatioSums& sums, const RatioSums& scatter) {
  return std::isfinite(sums.bb) && (std::isnormal(scatter.aa) || (sums.a == 0 && scatter.a == 0));
}

/// The number of equal parts that would have the same sums of squares and fourth powers.
double ladders_behind_error(const RatioSums& scatter) {
  return scatter.aa > 0 ? scatter.a / scatter.aa * scatter.a : 0;
}

/// The sums of one result's cells, for one choice of scales.
struct ResultSums {
  const OwnResult& result;
  std::span<const RatioSums> sums;
  std::span<const RatioSums> scatter;

  MaybeEstimate estimate(std::size_t cell) const {
    return is_in_range(sums[cell], scatter[cell]) ? sums[cell].estimate() : std::nullopt;
  }

  ResultValue value() const {
    if (result.is_mean()) return estimate(0);
    Curve counts;
    for (std::size_t bin = 0; bin < sums.size(); ++bin) counts.push_back(estimate(bin));
    return per_unit(result.edges, counts);
  }

  /// Empty if the result and its error can be trusted.
  std::string_view doubt() const {
    const RatioSums& first = sums.front();
    if (!std::ranges::equal(sums, scatter, is_in_range))
      return "has values too large or too small to be summed, and is null there; fill it in other units";
    if (first.bb == 0) return "was filled by no ladder";
    if (first.b * first.b < fewest_batches * first.bb)
      return "rests on too few batches, or on weights that cancel too far, for a reliable error; raise "
             "scan.samples";
    const bool has_few = std::ranges::any_of(
        scatter, [](const RatioSums& cell) { return ladders_behind_error(cell) < fewest_ladders; });
    if (!result.is_mean()) {
      return has_few ? "has bins that rest on under 30 ladders, whose errors are unreliable; an empty bin "
                       "reads 0 +- 0"
                     : "";
    }
    if (scatter.front().b < fewest_ladders)
      return "has the same value in all but a few ladders or none, too few for a reliable error";
    return has_few ? "owes its error to under 30 ladders, so that is unreliable; if more samples do not "
                     "help, its "
                     "values have a long tail, and a logarithm or a histogram serves better"
                   : "";
  }
};

}  // namespace

void summarise_own_observable(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  if (!spec.observable || !spec.observable->results) return;
  const OwnResults& results = *spec.observable->results;
  const std::span<const RatioSums> sums = tallies[own_sums];
  const std::span<const RatioSums> scatter = tallies[own_scatter_sums];
  const bool has_sums =
      scatter.size() == results.cells() && sums.size() == scale_choice_count(spec) * results.cells();
  const bool has_ladders = point.count("acceptance.accepted").value_or(0) > 0;

  std::vector<ResultTable> variations = point.rows("variations");
  for (std::size_t choice = 0; choice <= variations.size(); ++choice) {
    ResultTable& table = choice == 0 ? point : variations[choice - 1];
    const std::size_t first_entry = table.entries().size();
    table.declare(results.table_rows(), spec.observable->results);
    for (std::size_t i = 0; has_sums && has_ladders && i < results.declared().size(); ++i) {
      const std::size_t first = results.first_cell(i);
      const std::size_t cells = results.first_cell(i + 1) - first;
      const ResultSums found{results.declared()[i], sums.subspan(choice * results.cells() + first, cells),
                             scatter.subspan(first, cells)};
      table.set_value(first_entry + i, found.value());
      if (choice == 0 && !found.doubt().empty())
        point.warnings.push_back(fmt::format("{} {}", results.table_rows()[i].name, found.doubt()));
    }
  }
  point.set("variations", variations);
}

}  // namespace bfkl
