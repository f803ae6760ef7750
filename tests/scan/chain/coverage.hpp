// Every entry of every curve and histogram of many runs, against one long run.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "support/run_point.hpp"

namespace bfkl::test {

struct Coverage {
  double largest_pull = 0;
  std::size_t at = 0;  ///< the entry that has it
  double squares = 0;
  double pulls = 0;
  double null_share = 0;  ///< of the weight, in the run where it is largest
  bool lacks_reason = false;

  /// A curve has no `edges`.
  void add(const Curve& found, std::string_view reason, const Curve& expected,
           const std::vector<double>& edges) {
    double weight = 0;
    double null_weight = 0;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const Estimate truth = expected[i].value_or(Estimate{});
      const double part = std::abs(truth.value) * (edges.empty() ? 1 : edges[i + 1] - edges[i]);
      weight += part;
      if (i >= found.size() || !found[i]) {
        null_weight += part;
        lacks_reason |= i < found.size() && reason.empty();
      } else if (found[i]->value != truth.value) {
        const double pull = std::abs(found[i]->value - truth.value) / found[i]->error;
        if (pull > largest_pull) at = i;
        largest_pull = std::max(largest_pull, pull);
        squares += pull * pull;
        ++pulls;
      }
    }
    if (weight > 0) null_share = std::max(null_share, null_weight / weight);
  }

  std::string text() const {
    return fmt::format("{:.0f} pulls with a spread of {:.2f}, the largest {:.2f} at entry {}; {:.2g}% null",
                       pulls, std::sqrt(squares / pulls), largest_pull, at, 100 * null_share);
  }
};

/// The long run is all of `runs` together. The result has what applies to the point, by name.
inline std::map<std::string, Coverage> coverage_of(const PointSpec& spec,
                                                   const std::vector<PointReducer>& runs) {
  PointReducer all(spec);
  for (const PointReducer& run : runs) all.add(run.sum(), run.chains());
  const PointSummary expected = all.summary();
  std::map<std::string, Coverage> coverage;
  for (const PointReducer& run : runs) {
    const PointSummary point = run.summary();
    for (const ResultTable::Entry& entry : point.entries()) {
      const std::string name(entry.result->name);
      if (entry.result->kind == ResultKind::curve && !expected.curve(name).empty())
        coverage[name].add(point.curve(name), point.reason(name), expected.curve(name), {});
      if (entry.result->kind == ResultKind::histogram && !expected.histogram(name).density.empty()) {
        const auto& [edges, density] = expected.histogram(name);
        coverage[name].add(point.histogram(name).density, point.reason(name), density, edges);
      }
    }
  }
  return coverage;
}

}  // namespace bfkl::test
