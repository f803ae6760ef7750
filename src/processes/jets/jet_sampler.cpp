#include "processes/jets/jet_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "processes/jets/soft_gluons.hpp"

namespace bfkl {

JetSampler::JetSampler(const JetPoint& point)
    : point_(point),
      clustering_{point.cuts.radius, std::min(point.cuts.k_min, point.cuts.veto.value_or(HUGE_VAL))},
      densities_(point),
      hard_(point, densities_),
      soft_(point.model.mu, -point.cuts.radius),
      weights_(point) {}

const JetBatch& JetSampler::sample(const JetGuide& guide, const Stream& stream, std::uint64_t first_trial,
                                   std::size_t count) {
  batch_.events.clear();
  batch_.partons.clear();
  for (std::uint64_t trial = first_trial; trial < first_trial + count; ++trial) {
    JetEvent event;
    event.trial = trial;
    if (!draw_event(guide, stream, event)) continue;
    event.first_parton = batch_.partons.size();
    event.parton_count = partons_.size();
    batch_.partons.insert(batch_.partons.end(), partons_.begin(), partons_.end());
    batch_.events.push_back(event);
  }
  weights_.weigh(densities_, batch_);
  return batch_;
}

bool JetSampler::draw_event(const JetGuide& guide, const Stream& stream, JetEvent& event) {
  RandomSequence random(stream, Purpose::ends, event.trial);
  hard_.draw(guide, random);
  const SoftSpectrum& spectrum = guide.soft[hard_.draws().scale_step];
  soft_.start(stream, event.trial, spectrum);
  const std::span<const SoftGluons::Soft> near_pair = soft_.before(hard_.separation() + point_.cuts.radius);
  if (!hard_.arrange(near_pair, stream, event.trial, random.uniform())) return false;
  Sums sums = fill_ladder(event);
  balance(sums, event);
  if (sums.backward * sums.forward >= point_.sqrt_s * point_.sqrt_s) return false;

  find_jets(partons_, clustering_, jets_);
  if (jets_.size() < 2) return false;
  const std::array log_x{portable::log(sums.backward / point_.sqrt_s),
                         portable::log(sums.forward / point_.sqrt_s)};
  const auto [y_a, length] =
      placement_.draw(jets_, log_x, point_.cuts, densities_, {random.uniform(), random.uniform()});
  const std::optional<TaggedJets> tagged = length > 0 ? tag_jets(jets_, y_a, point_.cuts) : std::nullopt;
  if (!tagged) return false;

  event.log_volume = spectrum.rate * partons_.back().y;
  event.jets = *tagged;
  event.y_a = y_a;
  event.log_x = {log_x[0] - y_a, log_x[1] + y_a};
  event.volume *= length * hard_.volume(guide);
  for (std::size_t i = 1; i + 1 < places_.size(); ++i) {
    const auto [y, kx, ky] = partons_[places_[i]];
    event.volume /= std::numbers::pi * (kx * kx + ky * ky + point_.model.mu * point_.model.mu);
  }
  if (point_.bias > 0) {
    const double ratio = event.hardest / std::max(point_.cuts.k_min, point_.cuts.k_lead);
    event.bias = portable::exp(point_.bias * portable::log(std::max(ratio, 1.0)));
  }
  event.u_acceptance = random.uniform();
  event.draws = hard_.draws();
  return true;
}

/// Lists the hard partons with soft gluons between them, with rapidities from the first end. If that
/// lies before the soft gluons' start, those beyond the last end wrap round to it. The sums lack the two
/// hardest partons.
JetSampler::Sums JetSampler::fill_ladder(JetEvent& event) {
  const HardParton& first = hard_.partons().front();
  const HardParton& last = hard_.partons().back();
  const std::span<const SoftGluons::Soft> soft =
      soft_.before(last.y + std::max(soft_.first_y() - first.y, 0.0));
  std::size_t skipped = 0;
  std::size_t unwrapped = soft.size();
  while (skipped < unwrapped && soft[skipped].gluon.y < first.y) ++skipped;
  while (unwrapped > skipped && soft[unwrapped - 1].gluon.y >= last.y) --unwrapped;
  partons_.resize(soft.size() - skipped + hard_.partons().size());
  places_.clear();

  Sums sums;
  std::size_t place = 0;
  const auto add = [&](const Gluon& parton, double pt, double boost) {
    partons_[place++] = parton;
    sums = {sums.kx + parton.kx, sums.ky + parton.ky, sums.backward + pt / boost, sums.forward + pt * boost};
  };
  const double unit = 1 / first.boost;
  auto hard = hard_.partons().begin();
  const auto add_hard_before = [&](double y) {
    for (; hard != hard_.partons().end() && hard->y - first.y <= y; ++hard) {
      places_.push_back(place);
      const double share = hard->role == HardParton::Role::other ? 1 : 0;
      add({hard->y - first.y, share * hard->kx, share * hard->ky}, share * hard->pt, hard->boost * unit);
    }
  };
  double volume = 1;
  const auto add_soft = [&](std::span<const SoftGluons::Soft> gluons, double origin, double its_unit) {
    for (const SoftGluons::Soft& each : gluons) {
      add_hard_before(each.gluon.y - origin);
      add({each.gluon.y - origin, each.gluon.kx, each.gluon.ky}, each.k, each.boost * its_unit);
      volume *= each.volume;
    }
  };
  add_soft(soft.subspan(unwrapped), last.y, 1 / last.boost);
  add_soft(soft.subspan(skipped, unwrapped - skipped), first.y, unit);
  add_hard_before(HUGE_VAL);
  event.volume = volume;
  return sums;
}

/// The hardest parton balances all others. If that would leave it softer than the second, the second is
/// turned round. An event that could come about in that way too is drawn twice as often.
void JetSampler::balance(Sums& sums, JetEvent& event) {
  const auto index_of = [&](HardParton::Role role) {
    return static_cast<std::size_t>(std::ranges::find(hard_.partons(), role, &HardParton::role) -
                                    hard_.partons().begin());
  };
  const std::size_t hardest = index_of(HardParton::Role::hardest);
  const std::size_t second = index_of(HardParton::Role::second);
  const double kx = hard_.partons()[second].kx;
  const double ky = hard_.partons()[second].ky;
  const double product = kx * sums.kx + ky * sums.ky;
  const bool either_way = sums.kx * sums.kx + sums.ky * sums.ky > 2 * std::abs(product);
  const double sign = either_way ? 1 : std::copysign(1.0, product);
  event.volume *= either_way ? 1 : 0.5;

  const auto set_momentum = [&](std::size_t index, double its_kx, double its_ky) {
    partons_[places_[index]].kx = its_kx;
    partons_[places_[index]].ky = its_ky;
    const double pt = length_of(its_kx, its_ky);
    const double boost = hard_.partons()[index].boost / hard_.partons().front().boost;
    sums = {sums.kx + its_kx, sums.ky + its_ky, sums.backward + pt / boost, sums.forward + pt * boost};
    return pt;
  };
  event.second = set_momentum(second, sign * kx, sign * ky);
  event.hardest = set_momentum(hardest, -sums.kx, -sums.ky);
}

}  // namespace bfkl
