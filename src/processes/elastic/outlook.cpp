#include "processes/elastic/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl::elastic {
namespace {

/// The sine and cosine of pi u / 2, in the middle of each bin of u.
const std::array<std::array<double, 2>, bin_count>& half_turns() {
  static const auto turns = [] {
    std::array<std::array<double, 2>, bin_count> values{};
    for (std::size_t bin = 0; bin < bin_count; ++bin) {
      const double angle = std::numbers::pi * ((static_cast<double>(bin) + 0.5) / bin_count - 0.5);
      values[bin] = {portable::sin(angle), portable::cos(angle)};
    }
    return values;
  }();
  return turns;
}

struct SampleEnd {
  double qx = 0;
  double qy = 0;
  double gluon = 0;    ///< D(k)
  double measure = 0;  ///< d^2q' / (pi D(k)), over the bin and all turns
};

std::array<SampleEnd, bin_count> usual_ends(const Reduced& ladder, const Cell& cell, const Ring& ring,
                                            std::size_t bin) {
  const double range = rung_range(ring.height);
  const auto [from, width] = ring.bin(bin, range / 2);
  const double t = ring.bins[bin].kind == BinKind::lower ? from + width / 2 : range - from - width / 2;
  const double rise = portable::expm1(2 * t);
  const double gap = -portable::expm1(2 * (t - range));
  const double z_less_one = rise * rise / (4 * (1 + rise) * gap * gap);
  const double measure = 2 * z_less_one / (1 + z_less_one) * (2 / rise + 2 / gap - 1) * width;

  const double x = cell.qx * cell.qx + cell.qy * cell.qy;
  const double q = std::sqrt(x);
  const double next_q = std::sqrt(z_less_one * (1 + x / (1 + z_less_one)));
  const double step = (z_less_one - x / (1 + z_less_one)) / (q + next_q);
  const double narrowness = std::sqrt((step * step + 1) / ((q + next_q) * (q + next_q) + 1));

  std::array<SampleEnd, bin_count> ends;
  for (std::size_t turn = 0; turn < bin_count; ++turn) {
    const double s = narrowness * half_turns()[turn][0];
    const double c = half_turns()[turn][1];
    const double scale = next_q / (q * (s * s + c * c));
    const double qx = scale * (cell.qx * (c * c - s * s) - cell.qy * 2 * s * c);
    const double qy = scale * (cell.qy * (c * c - s * s) + cell.qx * 2 * s * c);
    const double l = std::sqrt(1 + (ladder.Q - qx) * (ladder.Q - qx) + qy * qy);
    ends[turn] = {qx, qy, 1 + step * step + 4 * x * scale * s * s,
                  measure * std::min(1.0, l / ladder.far_radius)};
  }
  return ends;
}

std::array<SampleEnd, bin_count> far_ends(const Reduced& ladder, const Cell& cell) {
  const double R = ladder.far_radius;
  const double l = R - (R - 1) * std::sqrt(0.5);
  std::array<SampleEnd, bin_count> ends;
  for (std::size_t turn = 0; turn < bin_count; ++turn) {
    const auto [s, c] = half_turns()[turn];
    const double qx = ladder.Q + std::sqrt(l * l - 1) * (c * c - s * s);
    const double qy = std::sqrt(l * l - 1) * 2 * s * c;
    const double gluon = 1 + (qx - cell.qx) * (qx - cell.qx) + (qy - cell.qy) * (qy - cell.qy);
    ends[turn] = {qx, qy, gluon, l * (R - 1) * (R - 1) / (R * gluon)};
  }
  return ends;
}

std::array<SampleEnd, bin_count> peak_ends(const Reduced& ladder, const Cell& cell) {
  const MesonPeak& peak = ladder.peak_b;
  std::array<SampleEnd, bin_count> ends;
  for (std::size_t turn = 0; turn < bin_count; ++turn) {
    // The bin spans all heights, so each turn takes another.
    const auto [s, c] = half_turns()[turn];
    const double x = portable::expm1(peak.top() * (static_cast<double>(turn % 4) + 0.5) / 4);
    const double qx = ladder.Q / 2 + peak.width * std::sqrt(x) * (c * c - s * s);
    const double qy = peak.width * std::sqrt(x) * 2 * s * c;
    const double gluon = 1 + (qx - cell.qx) * (qx - cell.qx) + (qy - cell.qy) * (qy - cell.qy);
    ends[turn] = {qx, qy, gluon, peak.top() * peak.width * peak.width * (1 + x) / gluon};
  }
  return ends;
}

/// d psi / d tau = this times psi. It is stored column by column.
std::vector<double> evolution_matrix(const Reduced& ladder, const Cells& cells, const CellRates& rates) {
  const std::size_t size = cells.size();
  std::vector<double> matrix(size * size);
  std::vector<double> row(size);
  for (std::size_t from = 0; from < size; ++from) {
    std::ranges::fill(row, 0);
    for (std::size_t bin = 0; bin < bin_count; ++bin) {
      for (const SampleRung& rung : sample_rungs(ladder, cells, from, bin)) {
        for (const auto [to, share] : rung.end) row[to] += rung.weight * share;
      }
    }
    for (std::size_t to = 0; to < size; ++to) matrix[to * size + from] = row[to] * rates.coupling[to];
    matrix[from * size + from] -= rates.decay[from];
  }
  return matrix;
}

std::vector<double> growth_rates(const std::vector<double>& matrix, const std::vector<double>& psi) {
  const std::size_t size = psi.size();
  std::vector<double> change(size);
  double* sums = change.data();
  for (std::size_t to = 0; to < size; ++to) {
    const double* column = &matrix[to * size];
    const double value = psi[to];
#pragma omp simd
    for (std::size_t from = 0; from < size; ++from) sums[from] += column[from] * value;
  }
  for (std::size_t from = 0; from < size; ++from) change[from] /= psi[from];
  return change;
}

}  // namespace

double era_start(std::size_t era) {
  return (std::ldexp(era % 2 == 0 ? 1 : 1.5, static_cast<int>(era / 2)) - 1) / 8;
}

std::array<SampleRung, bin_count> sample_rungs(const Reduced& ladder, const Cells& cells, std::size_t cell,
                                               std::size_t bin) {
  const Cell& from = cells.all()[cell];
  const Ring& ring = cells.rings()[from.ring];
  const BinKind kind = ring.bins[bin].kind;
  const auto ends = kind == BinKind::far    ? far_ends(ladder, from)
                    : kind == BinKind::peak ? peak_ends(ladder, from)
                                            : usual_ends(ladder, from, ring, bin);
  const double P = ladder.P(from.qx, from.qy);
  std::array<SampleRung, bin_count> rungs;
  for (std::size_t turn = 0; turn < bin_count; ++turn) {
    const auto [qx, qy, gluon, measure] = ends[turn];
    const double next_P = ladder.P(qx, qy);
    const double ratio = (1 + from.qx * from.qx + from.qy * from.qy) / P * (next_P / (1 + qx * qx + qy * qy));
    const double vertex = (ratio + 1 / ratio - ladder.contact * (gluon / P / next_P)) / 2;
    const double in_peak = ladder.peak_b.share_of_rung(ladder.from_middle(qx, qy), gluon);
    const double share = kind == BinKind::peak ? in_peak : 1 - in_peak;
    rungs[turn] = {
        ladder.colour_factor * std::abs(vertex) * share * measure / bin_count * std::sqrt(P / next_P),
        cells.around(qx, qy)};
  }
  return rungs;
}

std::vector<Era> solve_outlook(const Reduced& ladder, const Cells& cells, const CellRates& rates,
                               std::size_t eras) {
  const std::vector<double> matrix = evolution_matrix(ladder, cells, rates);
  std::vector<double> psi;
  double fastest_loss = 0;
  for (const Cell& cell : cells.all()) {
    fastest_loss = std::max(fastest_loss, -matrix[psi.size() * (cells.size() + 1)]);
    psi.push_back(ladder.end_factor(ladder.mass_b, cell.qx, cell.qy, end_blur) *
                  std::sqrt(ladder.P(cell.qx, cell.qy)));
  }

  // Euler's steps, short enough to keep psi positive. The growth of its largest value is divided out.
  std::vector<Era> solution;
  for (double tau = 0; solution.size() < eras;) {
    const std::vector<double> growth = growth_rates(matrix, psi);
    const double middle = (era_start(solution.size()) + era_start(solution.size() + 1)) / 2;
    if (tau > middle * (1 - 1e-9)) {
      solution.push_back({psi, growth});
      continue;
    }
    const double common = growth[static_cast<std::size_t>(std::ranges::max_element(psi) - psi.begin())];
    const double step = std::min({middle - tau, (1 + 8 * tau) / 64, 0.9 / (fastest_loss + std::abs(common))});
    for (std::size_t cell = 0; cell < psi.size(); ++cell) psi[cell] *= 1 + step * (growth[cell] - common);
    tau += step;
  }
  return solution;
}

}  // namespace bfkl::elastic
