#include "processes/jets/step_density.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace bfkl {
namespace {

/// The last step that starts at or below the value. Unlike std::upper_bound, it has no branch to mispredict.
std::size_t step_of(const std::vector<double>& edges, double value) {
  std::size_t first = 0;
  for (std::size_t count = edges.size() - 1; count > 1; count -= count / 2)
    first += count / 2 * static_cast<std::size_t>(edges[first + count / 2] <= value);
  return first;
}

}  // namespace

std::vector<double> graded_edges(double low, double high, std::vector<double> marks, double finest,
                                 double coarsest) {
  std::ranges::sort(marks);
  std::vector<double> edges{low};
  while (edges.back() < high) {
    const double from = edges.back();
    double width = coarsest;
    double limit = high;
    for (const double mark : marks) {
      width = std::min(width, finest + (mark > from ? 0.35 * (mark - from) : 0.5 * (from - mark)));
      if (mark > from) limit = std::min(limit, mark);
    }
    edges.push_back(from + 1.3 * width < limit ? from + width : limit);
  }
  return edges;
}

StepDensity::StepDensity(std::vector<double> edges, const std::function<double(double, double)>& chance)
    : edges_(std::move(edges)) {
  std::vector<double> chances;
  for (std::size_t step = 0; step + 1 < edges_.size(); ++step)
    chances.push_back(chance(edges_[step], edges_[step + 1]));
  set_chances(std::move(chances));
  for (std::size_t step = 0; step < steps(); ++step) guess_.push_back(below_[step + 1] - below_[step]);
}

StepDensity::Draw StepDensity::draw(double uniform) const {
  const std::size_t step = step_of(below_, uniform);
  return {edges_[step] + (uniform - below_[step]) / densities_[step], densities_[step], step};
}

double StepDensity::at(double value) const {
  return value <= edges_.back() ? densities_[step_of(edges_, value)] : 0;
}

void StepDensity::adapt(std::span<const double> squares, double least_of_guess) {
  constexpr double kept_share = 0.35;
  std::vector<double> chances(steps());
  for (std::size_t step = 0; step < steps(); ++step)
    chances[step] = std::sqrt((below_[step + 1] - below_[step]) * squares[step]);
  const double sum = std::accumulate(chances.begin(), chances.end(), 0.0);
  if (sum == 0) return;
  for (std::size_t step = 0; step < steps(); ++step) {
    const double learnt =
        (1 - kept_share) * chances[step] / sum + kept_share * (below_[step + 1] - below_[step]);
    chances[step] = std::max(learnt, least_of_guess * guess_[step]);
  }
  set_chances(std::move(chances));
}

void StepDensity::set_chances(std::vector<double> chances) {
  constexpr double steepest = 0.65;
  const double least = 1e-5 * std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance = std::max(chance, least);
  for (std::size_t step = 1; step < chances.size(); ++step)
    chances[step] = std::max(chances[step], steepest * chances[step - 1]);
  for (std::size_t step = chances.size() - 1; step > 0; --step)
    chances[step - 1] = std::max(chances[step - 1], steepest * chances[step]);

  const double sum = std::accumulate(chances.begin(), chances.end(), 0.0);
  below_ = {0};
  densities_.clear();
  for (std::size_t step = 0; step < chances.size(); ++step) {
    below_.push_back(below_.back() + chances[step] / sum);
    densities_.push_back(chances[step] / sum / (edges_[step + 1] - edges_[step]));
  }
}

}  // namespace bfkl
