// How hard is the hardest gluon of a ladder, and where does it lie? own_observable.toml runs this.
#include <algorithm>
#include <bfkl/own_observable.hpp>
#include <cmath>

using bfkl::own::equal_bins;

struct HardestGluon {
  bfkl::own::Mean log_k{"log_k", "ln(k/GeV) of the hardest gluon"};
  bfkl::own::Mean above_100{"above_100", "share of ladders with a gluon above 100 GeV"};
  bfkl::own::Histogram place{"place", equal_bins(10, 0, 1), "y/Y of the hardest gluon"};

  static double k_squared(const bfkl::Gluon& gluon) { return gluon.kx * gluon.kx + gluon.ky * gluon.ky; }

  void fill(const bfkl::own::Event& event) const {
    if (event.gluons().empty()) {
      above_100.fill(0);
      return;
    }
    const bfkl::Gluon hardest = std::ranges::max(event.gluons(), {}, k_squared);
    const double k = std::sqrt(k_squared(hardest));
    log_k.fill(std::log(k));
    above_100.fill(k > 100 ? 1 : 0);
    place.fill(hardest.y / event.Y());
  }
};

BFKL_OWN_OBSERVABLE(HardestGluon)
