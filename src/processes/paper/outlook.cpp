#include "processes/paper/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl {
namespace {

constexpr double node_spacing = 0.5;  // in ln x
constexpr double lowest_node = -3;
constexpr double least_weight = 1e-200;  // a walker's weight is divided by it

}  // namespace

Outlook::Outlook(const CutKernel& kernel, const Model& model, double Y)
    : Y_(Y), dy_min_(model.dy_min), top_(portable::log(kernel.x_max())) {
  double fastest = 0;
  while (nodes_.size() < 2 || nodes_.back().log_x > lowest_node) {
    const double depth = (static_cast<double>(nodes_.size()) + 0.5) * node_spacing;
    nodes_.push_back(kernel.momentum(portable::exp(top_ - depth)));
    weights_.push_back(weight_without_rungs(nodes_.back(), 0));
    fastest = std::max(fastest, nodes_.back().decay);
  }
  const auto steps = static_cast<std::size_t>(2 * fastest * Y) + 4;
  step_ = Y / static_cast<double>(steps);
  const std::vector<double> matrix = transitions(model);
  for (std::size_t row = 0; row < steps; ++row) add_row(matrix);
}

/// From each node into the cell around each, with the Regge factor of the dy_min that follows.
std::vector<double> Outlook::transitions(const Model& model) const {
  std::vector<double> matrix;
  for (const Momentum& from : nodes_) {
    const auto log_z = [&](std::size_t edge) {
      const double x = portable::exp(top_ - static_cast<double>(edge) * node_spacing);
      return edge == nodes_.size() ? 0 : portable::log1p(z_less_one_between(from.x, x));
    };
    for (std::size_t to = 0; to < nodes_.size(); ++to) {
      matrix.push_back(alpha_bar(model, nodes_[to].x) * (log_z(to) - log_z(to + 1)) *
                       weight_without_rungs(nodes_[to], 0));
    }
  }
  return matrix;
}

/// One Euler step.
void Outlook::add_row(const std::vector<double>& transitions) {
  const std::size_t size = nodes_.size();
  const std::size_t last_row = weights_.size() / size - 1;
  const double left_after_rung = static_cast<double>(last_row) * step_ - dy_min_;
  std::vector<double> after_rung(size);
  for (std::size_t i = 0; i < size; ++i) {
    after_rung[i] = left_after_rung < 0 ? weight_without_rungs(nodes_[i], left_after_rung)
                                        : weights_[row_at(left_after_rung) * size + i];
  }
  for (std::size_t i = 0; i < size; ++i) {
    const double gain = std::inner_product(after_rung.begin(), after_rung.end(), &transitions[i * size], 0.0);
    const double kept = weights_[last_row * size + i] * (1 - step_ * nodes_[i].decay);
    weights_.push_back(std::max(least_weight, kept + step_ * gain));
  }
}

std::size_t Outlook::row_at(double left) const {
  return static_cast<std::size_t>(std::lround(left / step_));
}

double Outlook::weight_without_rungs(const Momentum& momentum, double left) const {
  return std::max(least_weight, portable::exp(-momentum.decay * (left + dy_min_)));
}

double Outlook::weight_ahead(const Momentum& momentum, double y) const {
  const double left = Y_ - dy_min_ - y;
  if (left < 0) return weight_without_rungs(momentum, left);
  const auto last = static_cast<double>(nodes_.size() - 1);
  const double position = std::clamp((top_ - momentum.log_x) / node_spacing - 0.5, 0.0, last);
  const double node = std::min(std::floor(position), last - 1);
  const double* pair = &weights_[row_at(left) * nodes_.size() + static_cast<std::size_t>(node)];
  return (node + 1 - position) * pair[0] + (position - node) * pair[1];
}

}  // namespace bfkl
