#include "processes/dis/dis_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl::dis {
namespace {

/// Charm is drawn more often than its share of F_2, since it is a result of its own.
constexpr std::array<double, flavours.size()> flavour_odds{0.6, 0.35, 0.05};

/// The flavours make the weights less even than the exact sampler's pilot finds them.
SamplerOptions with_higher_bound(SamplerOptions options) {
  options.bound_factor *= 1.3;
  return options;
}

/// From q = 1e-8 mu, the lowest that a table may have.
template <class Function>
ImpactTable tabulate(double mu, double highest_log_q2, double step, Function phi) {
  const double lowest = 2 * portable::log(1.001e-8 * mu);
  ImpactTable table;
  for (int row = static_cast<int>((highest_log_q2 - lowest) / step); row >= 0; --row) {
    const double log_q2 = highest_log_q2 - row * step;
    table.q.push_back(portable::exp(log_q2 / 2));
    table.phi.push_back(phi(log_q2));
  }
  return table;
}

}  // namespace

std::vector<Sampler::Channel> Sampler::open_channels(const Model& model, double Q2, double Y) {
  std::vector<Channel> channels;
  double odds = 0;
  for (std::size_t i = 0; i < flavours.size() && flavours[i].is_open(model, Q2, Y); ++i) {
    channels.push_back({flavours[i], flavour_odds[i], flavours[i].shortfall(Q2), {model, Q2, flavours[i]}});
    odds += flavour_odds[i];
  }
  for (Channel& channel : channels) channel.chance /= odds;
  return channels;
}

Model Sampler::with_tables(Model model, const Proton& proton) const {
  const auto photon = [&](double log_q2) {
    double sum = 0;
    for (const Channel& channel : channels_) sum += channel.loop.at(log_q2);
    return sum;
  };
  model.impact = {tabulate(model.mu, 2 * portable::log(0.999e15 * model.mu), 0.25, photon),
                  proton.table ? *proton.table
                               : tabulate(model.mu, proton_->breaks().back(), 0.2 / std::sqrt(proton.delta),
                                          [&](double log_q2) { return proton_->at(log_q2); })};
  return model;
}

Sampler::Sampler(const Model& model, const Collision& collision, double Y, SamplerOptions options)
    : channels_(open_channels(model, collision.Q2, Y)),
      proton_(collision.proton.table ? nullptr : proton_end(collision.proton)),
      tabulated_(with_tables(model, collision.proton)),
      tables_(ends_of(tabulated_)),
      ladders_(tabulated_, Y, with_higher_bound(options)) {}

const TrialBatch& Sampler::sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                                  Kept kept) {
  TrialBatch& batch = ladders_.batch();
  std::array<const Channel*, max_batch> drawn{};
  for (std::size_t i = 0; i < count; ++i) {
    double uniform = to_uniform(random_block(stream, Purpose::ends, first_trial + i, 2)[0]);
    for (drawn[i] = channels_.data(); uniform > drawn[i]->chance && drawn[i] != &channels_.back(); ++drawn[i])
      uniform -= drawn[i]->chance;
    batch.shortfall[i] = drawn[i]->shortfall;
  }
  ladders_.sample(stream, first_trial, count, kept);

  const double log_q2_end = 2 * portable::log(tables_.q_b);
  trials_.assign(count, {});
  for (std::size_t i = 0; i < count; ++i) {
    float weight = batch.records.weight[i];
    // A trial that was to have rungs ends at once if the shortfall leaves no room for two least intervals.
    if (batch.records.rungs[i] == 0 && batch.finished.spare_Y[i] == 0) weight = 0;
    if (weight != 0) {
      const double first = log_q2_end + batch.first_b[i];
      const double last = log_q2_end + batch.finished.b[i];
      const QuarkLoop::Parts phi = drawn[i]->loop.parts(first);
      const double proton = proton_ ? proton_->at(last) / tables_.b->at(last) : 1;
      weight *= static_cast<float>(phi.both / (drawn[i]->chance * tables_.a->at(first)) * proton);
      trials_[i] = {drawn[i]->flavour, phi.longitudinal / phi.both};
    }
    batch.reweigh(i, weight);
  }
  return batch;
}

}  // namespace bfkl::dis
