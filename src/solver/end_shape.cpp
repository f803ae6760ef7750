#include "solver/end_shape.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/gauss_rule.hpp"

namespace bfkl::solver {

std::vector<QuadraturePoint> quadrature(double low, double high, std::span<const double> breaks) {
  const GaussRule& rule = gauss_rule(7);
  const double longest = std::max(std::min((high - low) / 8, 0.5), 1e-13 * high);
  std::vector<QuadraturePoint> points;
  while (low < high) {
    const auto next = std::ranges::upper_bound(breaks, low);
    const double end = std::min({high, low + longest, 1.5 * low, next == breaks.end() ? high : *next});
    for (std::size_t i = 0; i < rule.order(); ++i) {
      points.push_back({std::lerp(low, end, rule.node(i)), (end - low) * rule.weight(i)});
    }
    low = end;
  }
  return points;
}

EndShape::EndShape(std::shared_ptr<const FreeEnd> end, double mu, double other)
    : end_(std::move(end)), mu_(mu), other_(other) {
  // An endless Phi falls as q^2 below its typical momentum, and grows at most as ln q above it.
  const double typical = std::asinh(end_->typical_q() / mu);
  for (const double log_q2 : end_->breaks()) {
    const double tail = log_q2 < 0 ? 1e-7 * std::min({typical, other, 1.0}) : std::max(typical, other) + 40;
    breaks_.push_back(std::isinf(log_q2) ? tail : std::asinh(std::exp(log_q2 / 2) / mu));
  }
  sizes_ = quadrature(low(), high(), breaks_);
  double sum = 0;
  for (auto& [t, size] : sizes_) {
    size *= std::abs((*this)(t));
    sum += size;
  }
  if (sum > 0) norm_ = sum;
  for (auto& [t, size] : sizes_) {
    size /= norm_;
    share_near_other_ += size * std::exp(-std::abs(t - other));
  }
}

double EndShape::operator()(double t) const {
  const double q = std::sinh(t);
  return end_->at(std::clamp(2 * std::log(q * mu_), end_->breaks().front(), end_->breaks().back())) / q /
         norm_;
}

double EndShape::importance(double t) const {
  return share_near_other_ > 0 ? std::max(1.0, std::exp(-std::abs(t - other_)) / share_near_other_) : 1;
}

double EndShape::top(double share) const {
  for (std::size_t i = sizes_.size(); i-- > 0;) {
    const auto [t, size] = sizes_[i];
    share -= size * importance(t);
    if (share < 0) return t;
  }
  return low();
}

}  // namespace bfkl::solver
