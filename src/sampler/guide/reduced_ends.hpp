// The ends in the sampler's units.
#pragma once

#include <memory>
#include <vector>

#include "physics/ends.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

struct Range {
  double lowest = 0;
  double highest = 0;
};

/// A free end as a function of b, over its value at its typical momentum.
class ReducedEnd {
 public:
  ReducedEnd(const ReducedModel& model, const Ends& ends, std::shared_ptr<const FreeEnd> end);

  double at(double b) const { return end_->at(b + log_q2_end_) / unit_; }
  double unit() const { return unit_; }

  /// Cut its range into short pieces. An endless range is cut off where less than 1e-9 of the weight lies
  /// beyond.
  const std::vector<double>& edges() const { return edges_; }
  Range range() const { return {edges_.front(), edges_.back()}; }

  /// Rising; `at` is smooth between them.
  const std::vector<double>& breaks() const { return breaks_; }

 private:
  std::shared_ptr<const FreeEnd> end_;
  double log_q2_end_;
  double unit_;
  std::vector<double> breaks_;
  std::vector<double> edges_;
};

/// The constraint's account. A ladder's spare rapidity always allows for the direct way to the nearest
/// momentum at which it can end, so a rung costs only its detour, and no ladder is left without a way to its
/// end.
class WayToEnd {
 public:
  /// `end` is the range of b in which a ladder can end.
  WayToEnd(const ReducedModel& model, Range end);

  /// ln(s / mu), in which the constraint counts.
  double mass(double b) const;

  /// In spare rapidity, between masses.
  double direct(double from) const;
  double detour(double from, double to) const;

  /// The range of b whose mass is within the worth of this spare rapidity of a range of masses.
  Range reach(Range masses, double spare_Y) const;

  Range end_masses;

 private:
  double cost_;
  double log_x_end_;
};

}  // namespace bfkl
