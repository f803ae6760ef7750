#include "processes/collider/dijet_batch.hpp"

#include <utility>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "core/search.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {

DijetPoint::DijetPoint(Model own_model, Collider own_collider, double Y)
    : model(std::move(own_model)),
      collider(std::move(own_collider)),
      guide(model, collider, Y),
      log_mu(portable::log(model.mu)),
      alpha_s(collider.tables->alpha_s_in_floats()),
      F(collider.tables->F_in_floats()) {
  for (const auto [xi_r, xi_f] : scale_choices(collider)) {
    const double used_xi_r = collider.alpha_from_pdf ? xi_r : 1;
    choices.push_back(
        {place_among(portable::log(used_xi_r), log_xi_r), place_among(portable::log(xi_f), log_xi_f)});
    if (coefficients.size() < log_xi_r.size()) coefficients.emplace_back(model.running.n_f, used_xi_r);
  }
  BFKL_ASSERT(log_xi_r.size() <= most_factors && log_xi_f.size() <= most_factors);
}

const AlignedVector<float>& trajectory_logarithms() {
  static const CubicTable table(min_log_x, 61, RateTable::pieces_per_unit,
                                [](double log_x) { return trajectory_logarithm(portable::exp(log_x)); });
  return table.in_floats();
}

}  // namespace bfkl
