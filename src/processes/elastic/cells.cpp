#include "processes/elastic/cells.hpp"

#include <numbers>
#include <span>

#include "core/portable_math.hpp"

namespace bfkl::elastic {
namespace {

constexpr double narrow_ring = 0.25;
constexpr double wide_ring = 0.6;
constexpr std::size_t sectors_near_Q = 12;

/// Above this x / Q^2, the guide hardly depends on the angle.
constexpr double forward_from = 90;

double sinh_of(double x) {
  return (portable::expm1(x) - portable::expm1(-x)) / 2;
}

/// The bins are narrowest around s = 1, where a rung changes x by a factor of order 1. The first ends at
/// s = exp(-depth).
void lay_out_half(BinKind kind, double depth, double half_range, std::span<SizeBin> bins) {
  constexpr double core = 1.5;
  const double first = portable::asinh(-depth / core);
  const double last = portable::asinh(portable::log(sinh_of(half_range)) / core);
  for (std::size_t bin = 1; bin < bins.size(); ++bin) {
    const double place =
        first + (last - first) * static_cast<double>(bin - 1) / static_cast<double>(bins.size() - 1);
    bins[bin].from = bins[bin - 1].to = portable::asinh(portable::exp(core * sinh_of(place)));
  }
  for (SizeBin& bin : bins) bin.kind = kind;
}

}  // namespace

double rung_range(double b) {
  return 2 * std::numbers::ln2 + b / 2;
}

Cells::Cells(const Reduced& ladder, double tau) : Q_(ladder.Q) {
  const double mass = std::max(ladder.mass_a, ladder.mass_b);
  const double hard = portable::log1p(Q_ * Q_ + mass * mass);
  const double near = portable::log1p(forward_from * Q_ * Q_);
  // The singlet diffuses: half way along, its height has a variance of up to 7 zeta(3) tau. The octet does
  // not.
  const double top = hard + 32 + (ladder.colour_factor == 1 ? 5 * std::sqrt(8.4 * tau) : 0);
  narrow_rings_ = static_cast<std::size_t>(std::max(near, 6.0) / narrow_ring) + 1;

  for (double low = 0; low < top;) {
    const double width = rings_.size() < narrow_rings_ ? narrow_ring : wide_ring;
    Ring ring{
        .height = low + width / 2, .first_cell = cells_.size(), .sectors = low < near ? sectors_near_Q : 1};
    const std::span<SizeBin> bins(ring.bins);
    bins[0] = {0, 0.5, BinKind::far};
    if (ladder.peak_b.exists()) bins[1] = {0, 0.5, BinKind::peak};
    lay_out_half(BinKind::lower, 1.5 + std::min(low / 2, 6.0), rung_range(low) / 2,
                 bins.first(bin_count / 2).subspan(ladder.peak_b.exists() ? 2 : 1));
    lay_out_half(BinKind::upper, 3 + std::max(hard - low, 0.0) / 2, rung_range(low) / 2,
                 bins.last(bin_count / 2));
    for (std::size_t sector = 0; sector < ring.sectors; ++sector) {
      const double along = 1 - (2 * static_cast<double>(sector) + 1) / static_cast<double>(ring.sectors);
      const double across = 1 - std::abs(along);
      const double scale = std::sqrt(portable::expm1(ring.height) / (along * along + across * across));
      cells_.push_back({rings_.size(), scale * along, scale * across});
    }
    rings_.push_back(ring);
    low += width;
  }
}

std::size_t Cells::ring_at(double height) const {
  const auto narrow = static_cast<double>(narrow_rings_);
  const double above = height - narrow * narrow_ring;
  const double place = above < 0 ? height / narrow_ring : narrow + above / wide_ring;
  return std::min(static_cast<std::size_t>(place), rings_.size() - 1);
}

std::array<CellShare, 4> Cells::around(double qx, double qy) const {
  qx = std::min(qx, Q_ - qx);
  const double height = portable::log(1 + qx * qx + qy * qy);
  std::size_t lower = ring_at(height);
  if (lower > 0 && (height < rings_[lower].height || lower + 1 == rings_.size())) --lower;
  const double rise = std::clamp(
      (height - rings_[lower].height) / (rings_[lower + 1].height - rings_[lower].height), 0.0, 1.0);

  const double direction = bearing(qx, qy);
  std::array<CellShare, 4> shares;
  for (std::size_t side = 0; side < 2; ++side) {
    const Ring& ring = rings_[lower + side];
    const auto sectors = static_cast<double>(ring.sectors);
    const double place = std::clamp(direction * sectors - 0.5, 0.0, sectors - 1);
    const auto sector = static_cast<std::size_t>(place);
    const double beyond = place - static_cast<double>(sector);
    const double share = side == 0 ? 1 - rise : rise;
    shares[2 * side] = {ring.first_cell + sector, share * (1 - beyond)};
    shares[2 * side + 1] = {ring.first_cell + std::min(sector + 1, ring.sectors - 1), share * beyond};
  }
  return shares;
}

}  // namespace bfkl::elastic
