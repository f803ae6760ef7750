// Anti-kt takes the least of all d_ij = (Delta R_ij / R)^2 / max(pt_i, pt_j)^2 and d_i = 1 / pt_i^2. For a
// d_ij it merges the pair, and for a d_i it sets the cluster aside as finished. Only a pair with Delta R < R
// can come first, so only those are listed. Whether two gluons are close is too random for a processor to
// predict, so the lists grow without branches: each candidate is written, and then counted or not.
#include "measure/jets/few_gluons.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/assert.hpp"
#include "measure/jets/cluster.hpp"

namespace bfkl {
namespace {

class FewClusters {
 public:
  FewClusters(std::span<const Gluon> gluons, const JetSettings& settings)
      : settings_(settings), size_(static_cast<Index>(gluons.size())) {
    for (Index i = 0; i < size_; ++i) {
      const auto [y, kx, ky] = gluons[i];
      pt_[i] = std::sqrt(kx * kx + ky * ky);
      clusters_[i] = {y, kx, ky, pt_[i]};
      is_open_[i] = true;
    }
    clusters_[size_] = {HUGE_VAL, 0, 0, 0};  // ends every search along the rapidity
    pt_[size_] = 0;
    list_gluon_pairs();
  }

  void merge_all() {
    while (pair_count_ > 0) {
      const Pair nearest =
          *std::ranges::min_element(pairs_.data(), pairs_.data() + pair_count_, {}, &Pair::distance);
      if (close_finished(nearest.distance) < settings_.pt_min * (1 - rounding)) return;
      merge(nearest);
    }
  }

  void append_jets(std::vector<Jet>& jets) const {
    std::array<Index, few_gluons> hard;
    Index count = 0;
    for (Index i = 0; i < size_; ++i) {
      hard[count] = i;
      count += pt_[i] >= settings_.pt_min ? 1 : 0;
    }
    for (const Index i : std::span(hard).first(count))
      jets.push_back({clusters_[i].y, pt_[i], clusters_[i].px, clusters_[i].py});
  }

 private:
  using Index = std::uint32_t;

  struct Candidate {
    Index i;
    Index j;
  };

  struct Pair {
    Index i;
    Index j;
    double distance;  ///< d_ij
  };

  static constexpr double rounding = 1e-12;
  static constexpr std::size_t most_pairs = few_gluons * (few_gluons + 1) / 2;

  /// 1 or 0, without the branch of &&.
  static Index both(bool a, bool b) { return static_cast<Index>(a) & static_cast<Index>(b); }

  /// Takes the chord 2 (1 - cos) for the square of the angle, which is never less.
  bool may_be_close(Index i, Index j) const {
    const Cluster& a = clusters_[i];
    const Cluster& b = clusters_[j];
    const double least_cosine = 1 - rounding + ((a.y - b.y) * (a.y - b.y) - radius_squared_) / 2;
    return a.px * b.px + a.py * b.py > least_cosine * pt_[i] * pt_[j];
  }

  void list_if_close(Index i, Index j) {
    const Cluster& a = clusters_[i];
    const Cluster& b = clusters_[j];
    const double angle = azimuth(a.px * b.px + a.py * b.py, std::abs(a.px * b.py - a.py * b.px));
    const double separation = (a.y - b.y) * (a.y - b.y) + angle * angle;
    const double harder = std::max(pt_[i], pt_[j]);
    pairs_[pair_count_] = {i, j, separation / (radius_squared_ * harder * harder)};
    pair_count_ += separation < radius_squared_ ? 1 : 0;
  }

  /// Each gluon meets the next, and goes on to the one after while they are within R in rapidity.
  void list_gluon_pairs() {
    std::array<Candidate, most_pairs + 1> queue;
    std::array<Candidate, most_pairs> likely;
    Index queued = 0;
    Index count = 0;
    for (; queued + 1 < size_; ++queued) queue[queued] = {queued, queued + 1};
    for (Index next = 0; next < queued; ++next) {
      const auto [i, j] = queue[next];
      queue[queued] = {i, j + 1};
      queued += clusters_[j].y - clusters_[i].y < settings_.radius ? 1 : 0;
      likely[count] = {i, j};
      count += may_be_close(i, j) ? 1 : 0;
    }
    for (const auto [i, j] : std::span(likely).first(count)) list_if_close(i, j);
  }

  /// Sets aside the clusters whose d_i is below the least d_ij. Returns the scalar sum of the others' pt,
  /// which bounds any jet that is still to be made or changed.
  double close_finished(double distance) {
    double open_sum = 0;
    for (Index i = 0; i < size_; ++i) {
      is_open_[i] &= pt_[i] * pt_[i] * distance <= 1 + rounding;
      open_sum += pt_[i] * static_cast<double>(is_open_[i]);
    }
    return open_sum;
  }

  void merge(const Pair& pair) {
    const auto [i, j, distance] = pair;
    clusters_[i] = merged(clusters_[i], clusters_[j]);
    pt_[i] = std::sqrt(clusters_[i].px * clusters_[i].px + clusters_[i].py * clusters_[i].py);
    pt_[j] = 0;
    is_open_[i] = is_open_[j] = false;
    Index kept = 0;
    for (const Pair other : std::span(pairs_).first(pair_count_)) {
      pairs_[kept] = other;
      kept += both(is_open_[other.i], is_open_[other.j]);
    }
    pair_count_ = kept;
    for (Index other = 0; other < size_; ++other) {
      if (both(may_be_close(i, other), is_open_[other]) != 0) list_if_close(i, other);
    }
    is_open_[i] = true;
  }

  JetSettings settings_;
  double radius_squared_ = settings_.radius * settings_.radius;
  Index size_;
  Index pair_count_ = 0;
  // These are written before they are read. Clearing them would take longer than all the rest.
  std::array<Cluster, few_gluons + 1> clusters_;
  std::array<double, few_gluons + 1> pt_;  ///< 0 once merged into another
  std::array<bool, few_gluons> is_open_;   ///< neither that nor finished
  std::array<Pair, most_pairs> pairs_;
};

}  // namespace

void cluster_few(std::span<const Gluon> gluons, const JetSettings& settings, std::vector<Jet>& jets) {
  BFKL_ASSERT(gluons.size() <= few_gluons);
  FewClusters clusters(gluons, settings);
  clusters.merge_all();
  clusters.append_jets(jets);
}

}  // namespace bfkl
