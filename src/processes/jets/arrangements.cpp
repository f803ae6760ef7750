#include "processes/jets/arrangements.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/jets/arrangements.cpp"
#include <hwy/foreach_target.h>

#include "core/float_math-inl.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// One vector of arrangements. Its weight follows the factors of physics/jet_events.hpp that differ between
/// them. Rapidities count from the backward parton of the pair.
class Arranger {
 public:
  HWY_INLINE Arranger(Arrangements& all, std::size_t lane) : all_(all), partons_(all.partons), lane_(lane) {}

  HWY_INLINE void arrange(const Stream& stream, std::uint64_t trial) {
    const auto words_of = [&](std::size_t parton) HWY_ATTR {
      return random_words(stream, Purpose::azimuths, trial * max_lanes + lane_, hn::Iota(dw, 0),
                          static_cast<std::uint32_t>(parton));
    };
    const RandomWords first = words_of(0);
    choose_pair(to_uniforms(first.third), to_uniforms(first.fourth));
    place(0, to_uniforms(first.first));
    for (std::size_t i = 1; i < partons_.size(); ++i) {
      const RandomWords words = words_of(i);
      place(i, to_uniforms(words.first));
      turn(partons_[i], words.second, words.third);
    }
    balance();
    weigh_by_energy();
    weigh_by_propagators();
    weigh_by_cuts();
    store(all_.weights[lane_], hn::Max(weight_, splat(1e-30F)));
  }

 private:
  using Parton = Arrangements::Parton;

  static HWY_INLINE Floats square(Floats x, Floats y) { return hn::MulAdd(x, x, y * y); }
  static HWY_INLINE Floats narrowed(double value) { return splat(static_cast<float>(value)); }
  static HWY_INLINE Floats number(std::size_t parton) { return splat(static_cast<float>(parton)); }

  /// To 0.03, from a float's bits.
  static HWY_INLINE Floats rough_log(Floats x) {
    return hn::ConvertTo(df, hn::BitCast(di, x) - hn::BitCast(di, splat(1))) * splat(ln2_per_octave_bit);
  }

  /// An ordered pair has a chance in proportion to the product of its odds.
  HWY_INLINE void choose_pair(Floats for_backward, Floats for_forward) {
    float sum = 0;
    float squares = 0;
    for (const Parton& parton : partons_) {
      sum += parton.odds;
      squares += parton.odds * parton.odds;
    }
    Floats level = for_backward * splat(sum * sum - squares);
    Floats its_odds = hn::Zero(df);
    for (std::size_t i = 0; i < partons_.size(); ++i) {
      const Flags reached = level > hn::Zero(df);
      backward_ = hn::IfThenElse(reached, number(i), backward_);
      its_odds = hn::IfThenElse(reached, splat(partons_[i].odds), its_odds);
      level = level - splat(partons_[i].odds * (sum - partons_[i].odds));
    }
    level = for_forward * (splat(sum) - its_odds);
    for (std::size_t i = 0; i < partons_.size(); ++i) {
      const Flags is_taken = backward_ == number(i);
      forward_ = hn::IfThenElse(hn::AndNot(is_taken, level > hn::Zero(df)), number(i), forward_);
      level = level - hn::IfThenZeroElse(is_taken, splat(partons_[i].odds));
    }
  }

  HWY_INLINE Flags is_of_pair(std::size_t i) const {
    return hn::Or(backward_ == number(i), forward_ == number(i));
  }

  HWY_INLINE void place(std::size_t i, Floats uniform) {
    const Floats separation = splat(all_.separation);
    const Floats outside = splat(partons_[i].outside);
    const Floats length = separation + outside + outside;
    const Floats drawn = hn::IfThenElse(is_of_pair(i), hn::IfThenElseZero(forward_ == number(i), separation),
                                        hn::MulSub(uniform, length, outside));
    const Floats between = hn::Clamp(drawn, hn::Zero(df), separation);
    const Floats share = (drawn - between) * splat(1 / partons_[i].outside);
    overhang_ = hn::Max(overhang_, hn::Abs(share));
    const Floats stretch = splat(1) / hn::Sqrt(hn::Max(hn::NegMulAdd(share, share, splat(1)), splat(1e-4F)));
    // No energy allows a distance of 40.
    const Floats y = between + hn::Clamp(share * stretch * splat(all_.reach), splat(-40), splat(40));
    store(partons_[i].y[lane_], y);
    store(partons_[i].boost[lane_], Exponential(y).value());
    const Floats volume = stretch * stretch * stretch * length * splat(1 / (all_.separation + 2));
    weight_ = hn::Min(weight_ * hn::IfThenElse(is_of_pair(i), splat(1), volume), splat(1e10F));
  }

  /// The turn covers half a circle, and a bit chooses the half.
  HWY_INLINE void turn(Parton& parton, Words for_turn, Words for_half) {
    const Floats turn = to_turns(for_turn);
    store(parton.kx[lane_],
          splat(parton.pt) * hn::CopySignToAbs(quarter_cosine(turn), hn::BitCast(df, for_half)));
    store(parton.ky[lane_], splat(parton.pt) * quarter_sine(turn));
  }

  /// As JetSampler::balance.
  HWY_INLINE void balance() {
    Floats recoil_x = narrowed(all_.soft.kx);
    Floats recoil_y = narrowed(all_.soft.ky);
    for (const Parton& parton : partons_.subspan(2)) {
      recoil_x = recoil_x + load(parton.kx[lane_]);
      recoil_y = recoil_y + load(parton.ky[lane_]);
    }
    const Floats kx = load(partons_[1].kx[lane_]);
    const Floats ky = load(partons_[1].ky[lane_]);
    store(all_.second_kx[lane_], kx);
    store(all_.second_ky[lane_], ky);
    const Floats product = hn::MulAdd(kx, recoil_x, ky * recoil_y);
    const Flags either_way = square(recoil_x, recoil_y) > splat(2) * hn::Abs(product);
    const Floats sign = hn::IfThenElse(either_way, splat(1), hn::CopySignToAbs(splat(1), product));
    store(partons_[1].kx[lane_], sign * kx);
    store(partons_[1].ky[lane_], sign * ky);
    store(partons_[0].kx[lane_], hn::NegMulSub(sign, kx, recoil_x));
    store(partons_[0].ky[lane_], hn::NegMulSub(sign, ky, recoil_y));
    hardest_ = hn::Sqrt(square(load(partons_[0].kx[lane_]), load(partons_[0].ky[lane_])));

    // Soft gluons outside the pair may yet spare the second its turn, and leave the hardest at the scale.
    const Floats scale = splat(partons_[1].pt);
    const Floats shortfall = hn::NegMulSub(splat(2), product, square(recoil_x, recoil_y));
    const Flags is_close =
        hn::And(sign < hn::Zero(df), shortfall < scale * overhang_ * splat(3 * all_.resolution));
    hardest_ = hn::IfThenElse(is_close, hn::Min(hardest_, scale * splat(1.3F)), hardest_);
    const Floats ratio = scale / hardest_;
    weight_ = weight_ * ratio * ratio * hn::IfThenElse(either_way, splat(1), splat(0.55F));
  }

  HWY_INLINE Floats luminosity(Floats backward, Floats forward) const {
    const Floats x_x = hn::Min(backward, splat(1e15F)) * hn::Min(forward, splat(1e15F)) *
                       splat(1 / (all_.sqrt_s * all_.sqrt_s));
    const Indices cell = nearest_index(log_of(x_x) * splat(-Arrangements::luminosities_per_unit));
    return hn::GatherIndex(df, all_.luminosities.data(), clamp_index(cell, all_.luminosities.size()));
  }

  /// The soft gluons outside the pair may bring the hardest parton down to the scale, so that case has a
  /// share.
  HWY_INLINE void weigh_by_energy() {
    Floats backward = hn::Zero(df);
    Floats forward = hn::Zero(df);
    for (const Parton& parton : partons_) {
      backward = backward + splat(parton.pt) / load(parton.boost[lane_]);
      forward = hn::MulAdd(splat(parton.pt), load(parton.boost[lane_]), forward);
    }
    const Floats excess = hardest_ - splat(partons_[0].pt);
    const Floats boost = load(partons_[0].boost[lane_]);
    weight_ = weight_ * hn::MulAdd(luminosity(backward, forward), splat(0.05F),
                                   luminosity(backward + excess / boost, hn::MulAdd(excess, boost, forward)));
  }

  /// y times the fall of ln q^2 across an emission at y.
  HWY_INLINE Floats regge_term(Floats y, Floats kx, Floats ky) const {
    const Flags follows_soft = narrowed(all_.soft.y) < y;
    Floats qx = hn::IfThenElseZero(follows_soft, narrowed(all_.soft.kx));
    Floats qy = hn::IfThenElseZero(follows_soft, narrowed(all_.soft.ky));
    for (const Parton& other : partons_) {
      const Flags follows = load(other.y[lane_]) < y;
      qx = qx + hn::IfThenElseZero(follows, load(other.kx[lane_]));
      qy = qy + hn::IfThenElseZero(follows, load(other.ky[lane_]));
    }
    const Floats smear = splat(0.2F * all_.resolution * all_.resolution);
    return y * (rough_log(square(qx, qy) + smear) - rough_log(square(qx + kx, qy + ky) + smear));
  }

  /// The Regge factors, summed by parts.
  HWY_INLINE void weigh_by_propagators() {
    const auto [y, kx, ky] = all_.soft;
    Floats decay = regge_term(narrowed(y), narrowed(kx), narrowed(ky));
    for (const Parton& parton : partons_)
      decay = decay + regge_term(load(parton.y[lane_]), load(parton.kx[lane_]), load(parton.ky[lane_]));
    weight_ = weight_ * Exponential(hn::Clamp(decay * splat(-all_.alpha_bar), splat(-30), splat(10))).value();
  }

  /// The pT of a parton and of its neighbours within a little more than the radius.
  HWY_INLINE Floats cone_of(const Parton& centre) const {
    const Floats pt = hn::Sqrt(square(load(centre.kx[lane_]), load(centre.ky[lane_])));
    Floats cone = hn::Zero(df);
    const auto add = [&](Floats y, Floats kx, Floats ky) HWY_ATTR {
      const Floats dy = y - load(centre.y[lane_]);
      const Floats least_cosine =
          hn::MulAdd(dy * dy, splat(0.5F), splat(1 - 0.6F * all_.radius * all_.radius));
      const Floats product = hn::MulAdd(load(centre.kx[lane_]), kx, load(centre.ky[lane_]) * ky);
      const Floats k = hn::Sqrt(square(kx, ky));
      cone = cone + hn::IfThenElseZero(product > least_cosine * pt * k, k);
    };
    for (const Parton& other : partons_)
      add(load(other.y[lane_]), load(other.kx[lane_]), load(other.ky[lane_]));
    for (const auto [y, kx, ky] : all_.neighbours) add(narrowed(y), narrowed(kx), narrowed(ky));
    return hn::Max(cone, pt);
  }

  /// That a jet passes a threshold. It is not zero below, since softer gluons count too, and the hardest
  /// parton's recoil is not final.
  static HWY_INLINE Floats chance_of(Floats cone, float threshold) {
    const Floats share = hn::Clamp(cone * splat(1 / threshold), splat(0.1F), splat(1));
    const Floats fourth = (share * share) * (share * share);
    return hn::MulAdd(fourth, fourth * fourth, splat(0.02F));
  }

  HWY_INLINE void weigh_by_cuts() {
    const bool may_lack_lead = partons_[1].pt < all_.k_lead;
    Floats hardest = hardest_;
    for (std::size_t i = 0; i < partons_.size(); ++i) {
      if (partons_[i].pt >= all_.k_min && !may_lack_lead) continue;
      const Floats cone = cone_of(partons_[i]);
      hardest = hn::Max(hardest, cone);
      weight_ = weight_ * hn::IfThenElse(is_of_pair(i),
                                         chance_of(cone, all_.k_min) * splat(1 / partons_[i].odds), splat(1));
    }
    if (may_lack_lead) weight_ = weight_ * chance_of(hardest, all_.k_lead);
  }

  Arrangements& all_;
  std::span<Parton> partons_;
  std::size_t lane_;
  Floats weight_ = splat(1);
  Floats backward_ = hn::Zero(df);  // the numbers of the pair
  Floats forward_ = hn::Zero(df);
  Floats overhang_ = hn::Zero(df);  // above zero if the ladder reaches beyond the pair
  Floats hardest_ = hn::Zero(df);
};

void arrange_partons(Arrangements& all, const Stream& stream, std::uint64_t trial) {
  for (std::size_t lane = 0; lane < max_lanes; lane += lanes) Arranger(all, lane).arrange(stream, trial);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(arrange_partons);

void Arrangements::draw(const Stream& stream, std::uint64_t trial) {
  HWY_DYNAMIC_DISPATCH(arrange_partons)(*this, stream, trial);
}

}  // namespace bfkl
#endif
