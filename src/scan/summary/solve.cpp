#include "scan/summary/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "physics/coupling.hpp"
#include "processes/list.hpp"
#include "scan/input/scanned_keys.hpp"
#include "scan/summary/intercepts.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl {
namespace {

std::vector<PointSummary> solved_points(std::span<const PointSpec> series) {
  const Process& process = process_of(series.front());
  std::vector<PointSummary> points;
  for (const PointSpec& spec : series) {
    PointSummary& point = points.emplace_back(PointReducer(spec).summary());
    point.clear_values({"Y_low", "Y_high", "variations"});  // these say where the point lies
    point.warnings.clear();
  }
  process.solve(series, points);
  for (std::size_t i = 0; i < points.size(); ++i) process.warn_of_model(series[i], points[i]);
  return points;
}

void add_spectrum(const PointSpec& spec, InterceptSummary& intercepts) {
  const Estimate intercept = process_of(spec).solve_intercept(spec);
  InterceptFit& asymptotic = intercepts.asymptotic.emplace(JudgedFit{});
  asymptotic.value = intercept.value;
  asymptotic.error = intercept.error;
  asymptotic.systematic = 0;
  if (intercept.error > 1e-3 * (std::abs(intercept.value) + alpha_bar(spec.model, 1))) {
    intercepts.warnings.push_back(fmt::format(
        "the solver's two grids differ by {:.2g} on the asymptotic intercept, so its error is unreliable",
        intercept.error));
  }
}

void add_series(const Config& config, std::size_t series, const Settings& settings, Solution& solution) {
  auto& [summary, all_specs] = solution;
  for (std::size_t i = 0; i < config.Y.size(); ++i)
    all_specs.push_back(config.point(series * config.Y.size() + i));
  const std::span<const PointSpec> specs = std::span(all_specs).last(config.Y.size());
  std::vector<PointSummary> points = solved_points(specs);
  for (PointSummary& point : points) point.settings = settings;
  if (const std::optional<Growth> growth = process_of(specs.front()).growth(specs.front())) {
    InterceptSummary& intercepts =
        summary.intercepts.emplace_back(fit_solver_points(*growth, points, config.fit_Y));
    if (has_intercept(growth->model)) add_spectrum(specs.front(), intercepts);
  }
  std::ranges::move(points, std::back_inserter(summary.points));
}

}  // namespace

PointSummary solved_point(const PointSpec& spec) {
  return solved_points({&spec, 1}).front();
}

Solution solve(const Config& config) {
  std::vector<SeriesSource> sources(config.series_count());
  for (std::size_t series = 0; series < sources.size(); ++series) sources[series] = {&config, series};
  const std::vector<SeriesName> names = name_series({config}, sources);
  std::ranges::sort(sources, {}, [&](const SeriesSource& source) { return names[source.series].position; });
  Solution solution;
  solution.summary.method = solver_method;
  for (const SeriesSource& source : sources)
    add_series(config, source.series, names[source.series].settings, solution);
  return solution;
}

}  // namespace bfkl
