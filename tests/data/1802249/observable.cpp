// A user's observable, as commit 1802249 documented it.
#include <bfkl/own_observable.hpp>
#include <cmath>

struct Spread {
  bfkl::own::Mean gluons{"gluons", "gluons in a ladder"};
  bfkl::own::Histogram momentum{"momentum", {0, 1, 3, 10, 100}, "a gluon's transverse momentum", "GeV"};

  void fill(const bfkl::own::Event& event) const {
    gluons.fill(static_cast<double>(event.gluons().size()));
    for (const bfkl::Gluon& gluon : event.gluons()) momentum.fill(std::hypot(gluon.kx, gluon.ky));
  }
};
BFKL_OWN_OBSERVABLE(Spread)
