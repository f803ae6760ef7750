#include "processes/jets/hard_partons.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

/// Poisson's law, given the chance of 0.
int draw_count(double mean, double chance, double uniform) {
  int count = 0;
  while ((uniform -= chance) > 0 && chance > 0) chance *= mean / ++count;
  return count;
}

/// Over the density between the pair.
double density_outside(const HardParton& parton, double reach, double distance) {
  const double square = reach * reach + distance * distance;
  return parton.outside * (reach * reach) / (square * std::sqrt(square));
}

/// The integral of F F over the event's rapidity, roughly, against -ln(x_a x_b).
std::vector<float> tabulate_luminosities(const JetPoint& point, const EndDensities& densities) {
  constexpr int nodes = 16;
  std::vector<float> luminosities;
  for (double cell = 0.5; cell < longest_ladder(point) * Arrangements::luminosities_per_unit; ++cell) {
    const double depth = cell / Arrangements::luminosities_per_unit;
    double sum = 0;
    for (double node = 0.5; node < nodes; ++node)
      sum += densities.rough(-depth * node / nodes) * densities.rough(-depth * (1 - node / nodes));
    luminosities.push_back(static_cast<float>(sum * depth / nodes + 1e-20));
  }
  return luminosities;
}

}  // namespace

HardPartons::HardPartons(const JetPoint& point, const EndDensities& densities)
    : k_min_(point.cuts.k_min),
      log_k_min_(portable::log(k_min_)),
      log_resolution_(portable::log(point.resolution())),
      s_(point.sqrt_s * point.sqrt_s),
      luminosities_(tabulate_luminosities(point, densities)) {
  arrangements_.sqrt_s = static_cast<float>(point.sqrt_s);
  arrangements_.k_min = static_cast<float>(k_min_);
  arrangements_.k_lead = static_cast<float>(point.cuts.k_lead);
  // The ends roam over the rapidity that the energy leaves beside the pair.
  const double room = longest_ladder(point) - point.cuts.separation.low;
  arrangements_.reach = static_cast<float>(std::clamp(room / 6, 0.8, 2.5));
  arrangements_.radius = static_cast<float>(point.cuts.radius);
  arrangements_.resolution = static_cast<float>(point.resolution());
}

void HardPartons::draw(const JetGuide& guide, RandomSequence& random) {
  draws_ = {};
  draw_momenta(guide, random);
  const StepDensity::Draw separation = guide.separation.draw(random.uniform());
  draws_.separation_step = separation.step;
  arrangements_.separation = static_cast<float>(separation.value);
  arrangements_.alpha_bar = static_cast<float>(guide.alpha_bar[draws_.scale_step]);
}

bool HardPartons::arrange(std::span<const SoftGluons::Soft> near_pair, const Stream& stream,
                          std::uint64_t trial, double uniform) {
  Gluon sum;
  double squares = 1e-30;
  arrangements_.neighbours.clear();
  for (const SoftGluons::Soft& soft : near_pair) {
    const double depth = std::min(soft.gluon.y, separation() - soft.gluon.y);
    if (10 * soft.k > k_min_ && depth < arrangements_.radius) arrangements_.neighbours.push_back(soft.gluon);
    if (depth < 0) continue;
    sum = {sum.y + soft.k * soft.k * soft.gluon.y, sum.kx + soft.gluon.kx, sum.ky + soft.gluon.ky};
    squares += soft.k * soft.k;
  }
  arrangements_.soft = {sum.y / squares, sum.kx, sum.ky};
  arrangements_.luminosities = luminosities_;
  arrangements_.draw(stream, trial);
  choose_arrangement(uniform);

  std::ranges::sort(partons_, {}, &HardParton::y);
  double backward = 0;
  double forward = 0;
  for (const HardParton& parton : partons_) {
    backward += parton.pt / parton.boost;
    forward += parton.pt * parton.boost;
  }
  return backward * forward < s_;
}

void HardPartons::add_parton(double pt) {
  const bool is_jet = partons_.empty() || pt >= k_min_;
  const double odds = is_jet ? 1 : odds_below_k_min * (pt * pt) / (k_min_ * k_min_);
  const double outside = outside_height(is_jet) * arrangements_.reach;
  partons_.push_back({.pt = pt, .odds = odds, .outside = outside});
  if (arrangements_.partons.size() < partons_.size()) arrangements_.partons.emplace_back();
  Arrangements::Parton& parton = arrangements_.partons[partons_.size() - 1];
  parton.pt = static_cast<float>(pt);
  parton.odds = static_cast<float>(odds);
  parton.outside = static_cast<float>(outside);
}

void HardPartons::draw_momenta(const JetGuide& guide, RandomSequence& random) {
  const auto [log_scale, density, step] = guide.log_scale.draw(random.uniform());
  scale_ = portable::exp(log_scale);
  draws_.scale_step = step;
  partons_.clear();
  for (const HardParton::Role role : {HardParton::Role::hardest, HardParton::Role::second}) {
    add_parton(scale_);
    partons_.back().role = role;
  }

  // The others are a Poisson process in ln k^2.
  const std::array edges{log_resolution_, std::min(log_k_min_, log_scale), log_scale};
  std::array<double, 2> rates{};
  for (std::size_t kind = 0; kind < rates.size(); ++kind) {
    rates[kind] = guide.hard_rates[kind] * guide.alpha_bar[step];
    draws_.expected[kind] = 2 * rates[kind] * (edges[kind + 1] - edges[kind]);
  }
  const double mean = draws_.expected[0] + draws_.expected[1];
  const double chance_of_none = portable::exp(-mean);
  volume_ = 2 * std::numbers::pi * scale_ * scale_ / (density * chance_of_none);
  for (int count = draw_count(mean, chance_of_none, random.uniform()); count > 0; --count) {
    const double level = random.uniform() * mean - draws_.expected[0];
    const std::size_t kind = level < 0 ? 0 : 1;
    const double pt = portable::exp(edges[1] + level / (2 * rates[kind]));
    add_parton(pt);
    volume_ *= std::numbers::pi * pt * pt / rates[kind];
    ++draws_.drawn[kind];
  }
  arrangements_.partons.resize(partons_.size());
}

void HardPartons::choose_arrangement(double uniform) {
  std::array<double, max_lanes> below{};
  double sum = 0;
  for (std::size_t lane = 0; lane < max_lanes; ++lane) below[lane] = sum += arrangements_.weights[lane];
  // An even share bounds the harm where the rough weight is wrong.
  const double even = 0.1 * sum / max_lanes;
  const double total = sum + max_lanes * even;
  std::size_t lane = 0;
  for (std::size_t i = 0; i + 1 < max_lanes; ++i)
    lane += static_cast<std::size_t>(below[i] + static_cast<double>(i + 1) * even < uniform * total);
  volume_ *= total / (max_lanes * (arrangements_.weights[lane] + even));
  for (std::size_t i = 0; i < partons_.size(); ++i) {
    const Arrangements::Parton& arranged = arrangements_.partons[i];
    partons_[i].y = arranged.y[lane];
    partons_[i].boost = arranged.boost[lane];
    partons_[i].kx = arranged.kx[lane];
    partons_[i].ky = arranged.ky[lane];
  }
  partons_[1].kx = arrangements_.second_kx[lane];
  partons_[1].ky = arrangements_.second_ky[lane];
}

/// Any two partons could have been the pair, so this is a mean over all ordered pairs, by their odds.
double HardPartons::rapidity_density(const JetGuide& guide) const {
  double density = 0;
  double all_odds = 0;
  for (std::size_t backward = 0; backward < partons_.size(); ++backward) {
    for (std::size_t forward = backward + 1; forward < partons_.size(); ++forward) {
      const double separation = partons_[forward].y - partons_[backward].y;
      const double odds = partons_[backward].odds * partons_[forward].odds;
      double term = odds * guide.separation.at(separation);
      double lengths = 1;
      for (std::size_t i = 0; i < partons_.size(); ++i) {
        if (i == backward || i == forward) continue;
        lengths *= separation + 2 * partons_[i].outside;
        if (i < backward)
          term *= density_outside(partons_[i], arrangements_.reach, partons_[backward].y - partons_[i].y);
        if (i > forward)
          term *= density_outside(partons_[i], arrangements_.reach, partons_[i].y - partons_[forward].y);
      }
      density += term / lengths;
      all_odds += 2 * odds;
    }
  }
  return density / all_odds;
}

double HardPartons::volume(const JetGuide& guide) const {
  return volume_ / rapidity_density(guide);
}

}  // namespace bfkl
