#include "processes/elastic/solver_kernel.hpp"

#include <cmath>
#include <numbers>

#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"

namespace bfkl::elastic {

GridKernel::GridKernel(const Model& model, const Elastic& elastic, const GridPlan& plan)
    : grid_(plan),
      convolution_(grid_),
      contact_(plan.Q * plan.Q + (elastic.colour == Colour::octet ? 1 : 0)) {
  const double Q = plan.Q, mu = model.mu;
  const Trajectory trajectory(model);
  for (const Circle& circle : grid_.circles()) {
    const double r = circle.r;
    const auto impact_factor = [&](const MesonMass& mass) {
      if (!mass) return 1.0;
      const double M2 = *mass * *mass;
      return 4 / (M2 + mu * mu * Q * Q) * (mu * mu * (4 * r * r - Q * Q) / (M2 + 4 * mu * mu * r * r));
    };
    for (std::size_t i = 0; i < circle.points(); ++i) {
      const double angle = angle_of(circle, i);
      const double difference = 2 * r * Q * std::cos(angle);
      const double near = std::pow(r - Q / 2, 2) + 2 * r * Q * std::pow(std::sin(angle / 2), 2);
      const double far = near + difference;
      const double inverse_P = 1 / (std::sqrt(1 + near) * std::sqrt(1 + far));
      const double area = circle.area / static_cast<double>(circle.points());
      const double coupling = std::sqrt(alpha_bar(model, near) * alpha_bar(model, far));
      const double measure = std::sqrt(area * coupling);
      points_.push_back({.r = r,
                         .measure = measure,
                         .area = area,
                         .coupling = elastic.colour == Colour::octet ? coupling / 2 : coupling,
                         .decay = (trajectory.decay(std::log(near)) + trajectory.decay(std::log(far))) / 2,
                         .inverse_P = inverse_P,
                         .even = (1 + (near + far) / 2) * inverse_P,
                         .odd = difference / 2 * inverse_P});
      end_a_.push_back(impact_factor(elastic.a) * inverse_P / mu * area / measure);
      end_b_.push_back(impact_factor(elastic.b) * inverse_P / mu * measure);
    }
  }
}

// K = c alpha_bar(q') / pi * [(even even' - odd odd') / D(q - q') - A / (2 P P')]
std::vector<double> GridKernel::operator()(const std::vector<double>& vector) const {
  EvenAndOdd sources{vector, vector};
  double overlap = 0;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const Point& point = points_[i];
    const double source = point.coupling * vector[i] / point.measure;
    sources.even[i] = point.even * source;
    sources.odd[i] = point.odd * source;
    overlap += point.area * point.inverse_P * source;
  }
  const EvenAndOdd spread = convolution_(sources);
  const double contact = contact_ / (2 * std::numbers::pi) * overlap;
  std::vector<double> change(points_.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const Point& point = points_[i];
    const double emission =
        point.even * spread.even[i] - point.odd * spread.odd[i] - contact * point.inverse_P;
    change[i] = point.measure * emission - point.decay * vector[i];
  }
  return change;
}

double GridKernel::growth_far_out() const {
  std::vector<double> vector;
  vector.reserve(points_.size());
  for (const Point& point : points_) vector.push_back(point.measure / std::hypot(1.0, point.r));
  std::size_t middle = 0;
  while (points_[middle].r < std::sqrt(points_.back().r * grid_.scale())) ++middle;
  return (*this)(vector)[middle] / vector[middle];
}

}  // namespace bfkl::elastic
