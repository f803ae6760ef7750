#include "measure/own/own_summary.hpp"

#include <algorithm>
#include <cmath>

#include "measure/observables/observable.hpp"
#include "measure/own/own_results.hpp"
#include "measure/own/own_sums.hpp"

namespace bfkl {
namespace {

/// One mean or bin. Factors may be of any size, so its own ladders tell how large a part of it is typical.
JudgedEstimate judge_cell(const OwnResult& result, const RatioSums& sums, const RatioSums& scatter,
                          const Sample& sample) {
  if (!std::isfinite(sums.bb) || !(std::isnormal(scatter.aa) || (sums.a == 0 && scatter.a == 0)))
    return {{}, "the values are too large or too small to be summed; fill them in other units"};
  if (sums.bb == 0) return {{}, "no ladder filled it"};
  JudgedEstimate found = sample.ratio(sums);
  if (!found.value) return found;
  // The number of equal parts that would have the same sums of squares and fourth powers.
  const double ladders = scatter.aa > 0 ? scatter.a / scatter.aa * scatter.a : 0;
  if (ladders < Sample::fewest_ladders) {
    return {{},
            "too few ladders decide the error; raise scan.samples or, if the values have a long tail, take "
            "their logarithm"};
  }
  if (!result.is_mean()) return sample.bin(sums, std::sqrt(scatter.aa / scatter.a));
  // Nearly all ladders gave one value. A rare one may give none of it, or twice as much.
  if (Estimate& mean = *found.value; scatter.b < Sample::fewest_ladders)
    mean.error = std::max(mean.error, std::abs(mean.value) * std::sqrt(Sample::fewest_ladders) / ladders);
  return found;
}

}  // namespace

void summarise_own_observable(const PointSpec& spec, const Tallies& tallies, PointSummary& point) {
  if (!spec.observable || !spec.observable->results) return;
  const OwnResults& results = *spec.observable->results;
  const std::span<const RatioSums> sums = tallies[own_sums];
  const std::span<const RatioSums> scatter = tallies[own_scatter_sums];
  const bool has_sums =
      scatter.size() == results.cells() && sums.size() == scale_choice_count(spec) * results.cells();
  const Sample sample = accepted_sample(tallies);

  std::vector<ResultTable> variations = point.rows("variations");
  const EventFormat format = event_format(spec);
  for (std::size_t row = 0; row <= variations.size(); ++row) {
    ResultTable& table = row == 0 ? point : variations[row - 1];
    const std::size_t choice = row == 0 ? 0 : format.variations[row - 1].slot + 1;
    table.declare(results.table_rows(), spec.observable->results);
    for (std::size_t i = 0; has_sums && i < results.declared().size(); ++i) {
      const OwnResult& result = results.declared()[i];
      JudgedCurve cells;
      for (std::size_t cell = results.first_cell(i); cell < results.first_cell(i + 1); ++cell)
        append(cells, judge_cell(result, sums[choice * results.cells() + cell], scatter[cell], sample));
      const std::string_view name = results.table_rows()[i].name;
      if (result.is_mean()) {
        table.set(name, JudgedEstimate{cells.value.front(), cells.reason});
      } else {
        table.set(name, per_unit(result.edges, cells));
      }
    }
  }
  point.set("variations", variations);
}

}  // namespace bfkl
