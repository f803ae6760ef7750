#include "processes/jets/soft_gluons.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/jets/soft_gluons.cpp"
#include <hwy/foreach_target.h>

#include "core/float_math-inl.hpp"
#include "core/portable_math.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

void draw_soft_block(const Stream& stream, std::uint64_t trial, std::uint32_t block,
                     const SoftSpectrum& spectrum, float mu, SoftGluons::Block& gluons) {
  const auto mean_dy = static_cast<float>(1 / spectrum.rate);
  for (std::size_t i = 0; i < max_lanes; i += lanes) {
    const RandomWords words =
        random_words(stream, Purpose::rungs, trial * max_lanes + i, hn::Iota(dw, 0), block);
    const Floats dy = log_of(to_uniforms(words.first)) * splat(-mean_dy);
    store(gluons.dy[i], dy);
    store(gluons.boost[i], Exponential(hn::Min(dy, splat(40))).value());

    const Indices cell = hn::BitCast(di, hn::And(words.second, hn::Set(dw, SoftSpectrum::cells - 1)));
    const Floats from = hn::GatherIndex(df, spectrum.quantiles.data(), cell);
    const Floats width = hn::GatherIndex(df, spectrum.quantiles.data() + 1, cell) - from;
    const Floats k =
        splat(mu) * hn::Sqrt(Exponential(hn::MulAdd(width, to_uniforms(words.third), from)).less_one());
    store(gluons.k[i], k);
    store(gluons.volume[i], width * splat(SoftSpectrum::cells * mean_dy));

    // The turn covers half a circle, and a spare bit chooses the half.
    const Floats turn = to_turns(words.fourth);
    store(gluons.kx[i], k * hn::CopySignToAbs(quarter_cosine(turn), hn::BitCast(df, words.second)));
    store(gluons.ky[i], k * quarter_sine(turn));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(draw_soft_block);

SoftGluons::SoftGluons(double mu, double first_y)
    : mu_(static_cast<float>(mu)), first_y_(first_y), first_boost_(portable::exp(first_y)) {}

void SoftGluons::start(const Stream& stream, std::uint64_t trial, const SoftSpectrum& spectrum) {
  stream_ = stream;
  trial_ = trial;
  spectrum_ = &spectrum;
  drawn_ = 0;
  draw_block();
}

std::span<const SoftGluons::Soft> SoftGluons::before(double y) {
  while (gluons_[drawn_ - 1].gluon.y < y) draw_block();
  std::size_t count = 0;
  for (std::size_t i = 0; i < drawn_; ++i) count += static_cast<std::size_t>(gluons_[i].gluon.y < y);
  return std::span(gluons_).first(count);
}

void SoftGluons::draw_block() {
  Block block;
  HWY_DYNAMIC_DISPATCH(draw_soft_block)
  (stream_, trial_, static_cast<std::uint32_t>(drawn_ / max_lanes), *spectrum_, mu_, block);
  if (gluons_.size() == drawn_) gluons_.resize(drawn_ + max_lanes);
  double y = drawn_ > 0 ? gluons_[drawn_ - 1].gluon.y : first_y_;
  double boost = drawn_ > 0 ? gluons_[drawn_ - 1].boost : first_boost_;
  for (std::size_t i = 0; i < max_lanes; ++i) {
    y += block.dy[i];
    boost *= block.boost[i];
    gluons_[drawn_ + i] = {{y, block.kx[i], block.ky[i]}, block.k[i], boost, block.volume[i]};
  }
  drawn_ += max_lanes;
}

}  // namespace bfkl
#endif
