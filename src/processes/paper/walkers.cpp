#include "processes/paper/walkers.hpp"

#include <algorithm>
#include <limits>

#include "core/portable_math.hpp"

namespace bfkl {

Walkers::Walkers(const CutKernel& kernel, const Outlook& outlook, const PointSpec& spec,
                 const PaperLayout& layout)
    : kernel_(kernel),
      outlook_(outlook),
      Y_(spec.Y),
      dy_min_(spec.model.dy_min),
      stages_(layout.stages),
      walkers_(layout.walkers),
      survivors_(walkers_.size()),
      merits_(walkers_.size()) {}

/// One von Neumann trial for a rung at the rapidity y. A walker whose trial is rejected has no weight left.
void Walkers::emit(Walker& walker, double y, RandomSequence& random, OfferCounts& counts) const {
  const Offer offer = kernel_.offer_tilted(walker.momentum, random);
  ++counts.offered;
  if (!offer.accepted) {
    walker.weight = 0;
    return;
  }
  ++counts.accepted;
  walker.weight *= offer.envelope * offer.accepted->decay / walker.momentum.decay;
  if (dy_min_ > 0) walker.weight *= portable::exp(-offer.accepted->decay * dy_min_);
  walker.momentum = *offer.accepted;
  walker.rested = y + dy_min_;
}

/// Emits up to the rapidity y. An interval has no memory, so what is left of it is drawn afresh next time.
void Walkers::advance(Walker& walker, double y, RandomSequence& random, OfferCounts& counts) const {
  while (walker.rested < y && walker.weight > 0) {
    const double rung_y = walker.rested - portable::log(random.uniform()) / walker.momentum.decay;
    if (rung_y < y) {
      emit(walker, rung_y, random, counts);
    } else {
      walker.rested = y;
    }
  }
}

/// Systematic resampling by weight times outlook. Returns the factor that it takes out of all weights.
double Walkers::resample(double uniform) {
  double total = 0;
  for (std::size_t i = 0; i < walkers_.size(); ++i) {
    Walker& walker = walkers_[i];
    const double ahead = outlook_.weight_ahead(walker.momentum, walker.rested);
    total += walker.weight * ahead;
    merits_[i] = total;
    walker.weight = 1 / ahead;
  }
  if (!(total > 0)) return 0;
  const double spacing = total / static_cast<double>(walkers_.size());
  for (std::size_t i = 0, parent = 0; i < survivors_.size(); ++i) {
    const double target = (static_cast<double>(i) + uniform) * spacing;
    while (merits_[parent] < std::min(target, total)) ++parent;
    survivors_[i] = walkers_[parent];
  }
  walkers_.swap(survivors_);
  return spacing;
}

double Walkers::log_weight_with_rungs(const Stream& stream, std::uint64_t trial, OfferCounts& counts) {
  RandomSequence random(stream, Purpose::paper_walkers, trial);
  RandomSequence resampling(stream, Purpose::paper_resampling, trial);
  const FirstInterval first(kernel_.start().decay, dy_min_, Y_);
  for (Walker& walker : walkers_) {
    walker = {kernel_.start(), dy_min_, 1};
    emit(walker, first.draw(random), random, counts);
  }
  double log_unit = portable::log(first.chance()) - kernel_.start().decay * dy_min_;
  for (std::size_t stage = 1;; ++stage) {
    const double y = dy_min_ + (Y_ - 2 * dy_min_) * static_cast<double>(stage) / static_cast<double>(stages_);
    for (Walker& walker : walkers_) advance(walker, y, random, counts);
    if (stage == stages_) break;
    const double unit = resample(resampling.uniform());
    if (unit == 0) return -std::numeric_limits<double>::infinity();
    log_unit += portable::log(unit);
  }

  // A rung in the last dy_min would drop the ladder: take the chance that there is none.
  double total = 0;
  for (const Walker& walker : walkers_) {
    total += walker.weight * portable::exp(-walker.momentum.decay * (Y_ - walker.rested));
  }
  return log_unit + portable::log(total / static_cast<double>(walkers_.size()));
}

// The ladder without rungs is added exactly. Where it is nearly all, walkers would miss the rest.
double Walkers::log_sigma(const Stream& stream, std::uint64_t trial, OfferCounts& counts) {
  const auto [smaller, larger] =
      std::minmax({-kernel_.start().decay * Y_, log_weight_with_rungs(stream, trial, counts)});
  return larger + portable::log1p(portable::exp(smaller - larger));
}

}  // namespace bfkl
