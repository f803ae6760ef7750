#include "solver/class_sum.hpp"

#include <utility>

namespace bfkl::solver {

ClassSum::ClassSum(const Transform& transform, const LadderClass& ladders)
    : ladders_(ladders),
      kernel_(transform.kernel()),
      first_(transform.first()),
      intervals_(transform.intervals()),
      undelayed_(transform.undelayed_intervals()) {
  if (ladders.or_more) resolvent_.emplace(kernel_, intervals_, ladders.lowest);
}

ClassSum::Sums ClassSum::sums(const Vector& last, const std::vector<EndFactors>& factors,
                              bool count_rungs) const {
  Sums sums;
  Complex more = 0;  // weighted by the rungs beyond the least number, and by their pairs
  Complex more_pairs = 0;
  for (const EndFactors& factor : factors) {
    ComplexVector first = first_;
    ComplexVector source = undelayed_;
    for (std::size_t i = 0; i < source.size(); ++i) {
      first[i] *= factor.first[i];
      source[i] *= last[i] * factor.last[i];
    }
    Paths paths = sorted(source, ComplexVector(source.size()));
    for (int rung = 0; rung < ladders_.rungs; ++rung) paths = with_rung(paths, undelayed_);
    if (resolvent_) paths = with_any_rungs(paths);
    sums.total += (first * paths.soft).sum();
    for (std::size_t i = 0; i < first.size(); ++i) sums.size += std::abs(first[i] * paths.soft[i]);
    if (!resolvent_ || !count_rungs) continue;
    paths = with_any_rungs(with_rung(paths, intervals_));
    more += (first * paths.soft).sum();
    paths = with_any_rungs(with_rung(paths, intervals_));
    more_pairs += (first * paths.soft).sum();
  }
  const double least = ladders_.rungs;
  sums.rungs = least * sums.total + more;
  sums.rung_pairs = least * (least - 1) * sums.total + 2 * least * more + 2.0 * more_pairs;
  return sums;
}

ClassSum::Paths ClassSum::sorted(ComplexVector hard, ComplexVector soft) const {
  for (std::size_t i = 0; i < ladders_.hard; ++i) {
    soft[i] = i < ladders_.lowest ? 0 : soft[i] + hard[i];
    hard[i] = 0;
  }
  return {std::move(hard), std::move(soft)};
}

ClassSum::Paths ClassSum::with_rung(const Paths& paths, const ComplexVector& intervals) const {
  return sorted(has_hard_states() ? ComplexVector(intervals * product(kernel_, paths.hard)) : paths.hard,
                intervals * product(kernel_, paths.soft));
}

ClassSum::Paths ClassSum::with_any_rungs(Paths paths) const {
  if (has_hard_states()) {
    paths.hard = resolvent_->apply(paths.hard, ladders_.hard);
    paths.soft += sorted(intervals_ * product(kernel_, paths.hard), ComplexVector(kernel_.size)).soft;
  }
  paths.soft = resolvent_->apply(paths.soft, ladders_.lowest);
  return paths;
}

}  // namespace bfkl::solver
