#include "processes/jets/jet_pilot.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "processes/jets/jet_sampler.hpp"

namespace bfkl {
namespace {

struct PilotEvent {
  double weight = 0;  ///< its size
  double bias = 1;
  HardDraws draws;
  double length = 0;
  std::array<double, SoftSpectrum::octaves> soft_gluons{};
};

struct Round {
  std::vector<PilotEvent> events;
  std::uint64_t attempts = 0;

  bool is_usable() const { return events.size() >= 32; }
};

Round run_round(const JetPoint& point, JetSampler& sampler, const JetGuide& guide, std::uint64_t round,
                std::size_t wanted) {
  const Stream stream = jet_stream(point, {round});
  std::vector<PilotEvent> events;
  std::uint64_t done = 0;
  for (; events.size() < wanted && done < 32 * wanted; done += JetSampler::largest_batch) {
    const JetBatch& batch = sampler.sample(guide, stream, done, JetSampler::largest_batch);
    for (std::size_t i = 0; i < batch.events.size(); ++i) {
      const JetEvent& event = batch.events[i];
      if (batch.weights[i] == 0) continue;
      const std::span<const Gluon> partons = batch.partons_of(event);
      events.push_back({std::abs(batch.weights[i]), event.bias, event.draws, partons.back().y});
      for (const Gluon& parton : partons) {
        const double k = length_of(parton.kx, parton.ky);
        if (k < point.resolution()) ++events.back().soft_gluons[soft_octave(k, point.resolution())];
      }
    }
  }
  return {std::move(events), done};
}

/// How much each event counts, with a sum of 1. The cross section and its biased twin count alike.
std::vector<double> shares_of(const std::vector<PilotEvent>& events) {
  double sum = 0;
  double biased_sum = 0;
  for (const PilotEvent& event : events) {
    sum += event.weight;
    biased_sum += event.weight * event.bias;
  }
  std::vector<double> shares;
  shares.reserve(events.size());
  for (const PilotEvent& event : events)
    shares.push_back(event.weight * (1 / sum + event.bias / biased_sum) / 2);
  return shares;
}

/// What the weighted events have, over what the guide gives them. A rate that is too low costs far more
/// variance than one that is too high, so `doubt` holds the ratio near 1 until the events show otherwise.
struct Correction {
  double found = 0;
  double expected = 0;

  void add(double share, double its_found, double its_expected) {
    found += share * its_found;
    expected += share * its_expected;
  }
  double factor(double doubt) const { return std::clamp((found + doubt) / (expected + doubt), 0.3, 3.0); }
};

void adapt(const JetPoint& point, const std::vector<PilotEvent>& events, JetGuide& guide) {
  // Events with many partons near or above the resolution have the least even weights, so they are drawn more
  // often than they occur.
  constexpr double surplus = 1.45;
  const std::vector<double> shares = shares_of(events);
  std::vector<double> by_scale(guide.log_scale.steps());
  std::vector<double> by_separation(guide.separation.steps());
  std::array<Correction, 2> rates;
  std::array<Correction, SoftSpectrum::octaves> soft;
  double squares = 0;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const HardDraws& draws = events[i].draws;
    const double share = shares[i];
    squares += share * share;
    by_scale[draws.scale_step] += share * share;
    by_separation[draws.separation_step] += share * share;
    for (std::size_t kind = 0; kind < rates.size(); ++kind) {
      rates[kind].add(share, surplus * draws.drawn[kind], draws.expected[kind]);
    }
    for (std::size_t octave = 0; octave < soft.size(); ++octave) {
      soft[octave].add(share, (octave == 0 ? 1.2 : 1) * events[i].soft_gluons[octave],
                       events[i].length * guide.soft[draws.scale_step].octave_rates[octave]);
    }
  }
  guide.log_scale.adapt(by_scale, 0.35);
  guide.separation.adapt(by_separation, 0.25);
  const double doubt = 4 * squares;  // four typical events
  for (std::size_t kind = 0; kind < rates.size(); ++kind)
    guide.hard_rates[kind] = std::clamp(guide.hard_rates[kind] * rates[kind].factor(doubt), 1.5, 20.0);
  for (std::size_t octave = 0; octave < soft.size(); ++octave)
    guide.soft_factors[octave] =
        std::clamp(guide.soft_factors[octave] * soft[octave].factor(doubt), 0.5, 2.0);
  guide.tabulate_soft_gluons(point);
}

JetPilot run_pilot(const JetPoint& point) {
  JetSampler sampler(point);
  JetPilot pilot{JetGuide(point)};
  std::uint64_t number = 0;
  for (const std::size_t wanted : {2000, 2000, 4000, 4000, 16000}) {
    const Round round = run_round(point, sampler, pilot.guide, number++, wanted);
    if (round.is_usable()) adapt(point, round.events, pilot.guide);
  }

  const Round round = run_round(point, sampler, pilot.guide, number, 8000);
  if (!round.is_usable()) return pilot;
  double sum = 0;
  double squares = 0;
  for (const PilotEvent& event : round.events) {
    sum += event.weight * event.bias;
    squares += (event.weight * event.bias) * (event.weight * event.bias);
  }
  // The bound follows the typical weight of an event, which is the mean square over the mean.
  pilot.log_bound = portable::log(1.5 * squares / sum);
  double unevenness = 0;
  for (const double share : shares_of(round.events))
    unevenness += share * share * static_cast<double>(round.attempts);
  pilot.attempts = static_cast<std::size_t>(std::clamp(std::ceil(unevenness / 4), 1.0, 16.0));
  return pilot;
}

}  // namespace

std::shared_ptr<const JetPilot> jet_pilot(JetPoint point) {
  static SharedCache<std::pair<JetPoint, std::uint64_t>, JetPilot> cache(256);
  point.variations.resize(1);
  point.cuts.veto.reset();
  JetPoint key = point;
  key.tables.reset();  // they count by their digest, so that the cache does not keep them alive
  return cache.get({key, point.tables->digest()}, [&] { return run_pilot(point); });
}

Stream jet_stream(const JetPoint& point, std::vector<std::uint64_t> words) {
  const auto& [k_min, k_lead, radius, y_max, veto, separation] = point.cuts;
  const auto& [scales, resolution] = point.central();
  for (const double number :
       {k_min, k_lead, radius, y_max, separation.low, separation.high, scales.xi_r, scales.xi_f, resolution,
        point.sqrt_s, point.bias, point.model.mu, static_cast<double>(point.model.kernel),
        static_cast<double>(point.model.running.n_f)}) {
    words.push_back(std::bit_cast<std::uint64_t>(number));
  }
  return make_stream(words);
}

}  // namespace bfkl
