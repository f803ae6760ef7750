#include "sampler/metropolis/propagator_model.hpp"

#include <array>
#include <cstddef>

#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {
namespace {

std::shared_ptr<const DecayCubics> shared_cubics(const Model& model) {
  if (model.alpha_s || model.running.scheme != Scheme::paper) return nullptr;
  const Model coupling{.alpha_s = {}, .running = model.running, .mu = model.mu, .dijet = {}};
  static SharedCache<Model, DecayCubics> cache(8);
  return cache.get(coupling, [&] { return DecayCubics(coupling); });
}

}  // namespace

DecayCubics::DecayCubics(const Model& model) {
  const Trajectory trajectory(model);
  const auto pieces = static_cast<std::size_t>(max_log_x * pieces_per_unit) + 1;
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    // The cubic through the two ends of the piece and its thirds.
    std::array<double, 4> f{};
    for (std::size_t third = 0; third < f.size(); ++third) {
      const double position = static_cast<double>(3 * piece + third) / 3;
      f[third] = trajectory.decay(portable::log(portable::expm1(position / pieces_per_unit)));
    }
    const double first = f[1] - f[0];
    const double second = f[2] - 2 * f[1] + f[0];
    const double third = f[3] - 3 * f[2] + 3 * f[1] - f[0];
    coefficients.insert(coefficients.end(),
                        {f[0], 3 * first - 1.5 * second + third, 4.5 * (second - third), 4.5 * third});
  }
}

PropagatorModel::PropagatorModel(const Model& model)
    : dy_min(model.dy_min),
      collinear(model.constraint == Constraint::collinear),
      running(!model.alpha_s),
      largest_q(portable::exp(max_log_x / 2)),
      strength(alpha_bar(model, 0) * (running ? portable::log(model.running.a) : 1)),
      a(model.running.a),
      mu_over_lambda_squared(model.mu * model.mu / (model.running.lambda * model.running.lambda)),
      cubics(shared_cubics(model)) {}

}  // namespace bfkl
