#include "sampler/guide/guide.hpp"

#include <doctest/doctest.h>

#include "sampler/guide/rung_map.hpp"
#include "support/models.hpp"

namespace bfkl::test {

TEST_CASE("every spline's control points rise in their 16 bits, so that it has a density") {
  const Model far_apart = model_with([](Model& m) {
    m.mu = 1e-3;
    m.q_a = 1e-3;
    m.q_b = 1e4;
  });
  for (const Model& model : {Model{}, far_apart}) {
    const std::shared_ptr<const Guide> guide = shared_guide(reduce_model(model), 1, 0);
    REQUIRE(guide->quantiles.size() == guide->ending.size() * quantile_controls);
    std::size_t not_rising = 0;
    for (std::size_t i = 0; i < guide->quantiles.size(); ++i) {
      if (i % quantile_controls > 0 && guide->quantiles[i] <= guide->quantiles[i - 1]) ++not_rising;
    }
    CHECK(not_rising == 0);
  }
}

}  // namespace bfkl::test
