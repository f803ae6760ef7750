#include "processes/paper/step_one.hpp"

#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {

FirstInterval::FirstInterval(double decay, double dy_min, double Y)
    : decay_(decay), dy_min_(dy_min), chance_(-portable::expm1(-decay * (Y - 2 * dy_min))) {}

double FirstInterval::draw(RandomSequence& random) const {
  return dy_min_ - portable::log1p(-random.uniform() * chance_) / decay_;
}

void StepOne::draw(const Stream& stream, std::uint64_t trial, RadialLadders& ladders,
                   OfferCounts& counts) const {
  RandomSequence random(stream, Purpose::paper_ladders, trial);
  Momentum momentum = kernel_.start();
  ladders.q.push_back(std::sqrt(momentum.x));
  double left = Y_;
  for (double dy = first_.draw(random); dy < left;
       dy = dy_min_ - portable::log(random.uniform()) / momentum.decay) {
    Offer offer;
    for (; !offer.accepted; ++counts.offered) offer = kernel_.offer(momentum, random);
    ++counts.accepted;
    momentum = *offer.accepted;
    const double q = std::sqrt(momentum.x);
    ladders.dy.push_back(dy);
    ladders.step.push_back(offer.growth / (ladders.q.back() + q));
    ladders.q.push_back(q);
    left -= dy;
  }

  if (left < dy_min_ || ladders.dy.size() == ladders.offset.back()) {
    for (std::vector<double>* column : {&ladders.q, &ladders.step, &ladders.dy})
      column->resize(ladders.offset.back());
    return;
  }
  ladders.q.back() = last_q_;
  ladders.step.back() = last_q_ - ladders.q[ladders.q.size() - 2];
  ladders.step.push_back(0);
  ladders.dy.push_back(left);
  ladders.trial.push_back(trial);
  ladders.weight.push_back(1);
  ladders.offset.push_back(ladders.q.size());
}

}  // namespace bfkl
