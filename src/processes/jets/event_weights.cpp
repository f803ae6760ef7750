#include "processes/jets/event_weights.hpp"

#include <algorithm>
#include <numbers>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl {

EventWeights::EventWeights(const JetPoint& point)
    : mu_(point.model.mu),
      bin_width_(point.cuts.separation.high - point.cuts.separation.low),
      tables_(point.tables),
      rungs_(point.model) {
  for (const JetVariation& variation : point.variations) {
    coupling_of_.push_back(place_among(portable::log(variation.scales.xi_r), log_xi_r_));
    if (rungs_.couplings.size() < log_xi_r_.size())
      rungs_.couplings.push_back({NllCoefficients(point.model.running.n_f, variation.scales.xi_r)});
  }
  ladder_weights_.resize(log_xi_r_.size());
}

void EventWeights::weigh(const EndDensities& densities, JetBatch& batch) {
  rungs_.resize(batch.partons.size());
  for (const JetEvent& event : batch.events) list_rungs(event, batch.partons_of(event));
  rungs_.evaluate();

  batch.weights.resize(batch.events.size() * coupling_of_.size());
  std::span<double> rest = batch.weights;
  for (const JetEvent& event : batch.events) {
    const std::span<const Gluon> partons = batch.partons_of(event);
    const std::span<double> weights = rest.first(coupling_of_.size());
    rest = rest.subspan(weights.size());
    weigh_ladder(event, partons);
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = ladder_weights_[coupling_of_[i]];
    densities.multiply(event.log_x[0], length_of(partons.front().kx, partons.front().ky), weights, scratch_);
    densities.multiply(event.log_x[1], length_of(partons.back().kx, partons.back().ky), weights, scratch_);
  }
}

/// A parton's entry holds the propagator before it.
void EventWeights::list_rungs(const JetEvent& event, std::span<const Gluon> partons) {
  const double unit = 1 / mu_;
  double qx = 0;
  double qy = 0;
  std::size_t entry = event.first_parton;
  for (const Gluon& parton : partons) {
    rungs_.qx[entry] = static_cast<float>(qx);
    rungs_.qy[entry] = static_cast<float>(qy);
    rungs_.kx[entry] = static_cast<float>(parton.kx * unit);
    rungs_.ky[entry] = static_cast<float>(parton.ky * unit);
    qx -= parton.kx * unit;
    qy -= parton.ky * unit;
    ++entry;
  }
  const double log_scale = portable::log(event.hardest * event.second) / 2;
  for (std::size_t i = 0; i < log_xi_r_.size(); ++i) {
    const double a = to_alpha_bar(tables_->alpha_s(log_scale + log_xi_r_[i]));
    std::fill_n(&rungs_.couplings[i].alpha_bar[event.first_parton], partons.size(), static_cast<float>(a));
  }
}

/// All but the densities.
void EventWeights::weigh_ladder(const JetEvent& event, std::span<const Gluon> partons) {
  double first_order = 0;
  double second_order = 0;
  for (std::size_t i = 1; i < partons.size(); ++i) {
    const double l = rungs_.logarithm[event.first_parton + i];
    const double term = (partons[i].y - partons[i - 1].y) * l;
    first_order += term;
    second_order += term * l;
  }
  const auto square = [](const Gluon& parton) { return parton.kx * parton.kx + parton.ky * parton.ky; };
  const double common = picobarn_per_inverse_gev2 * std::numbers::pi * std::numbers::pi / 2 * event.volume /
                        (bin_width_ * square(partons.front()) * square(partons.back()));
  for (std::size_t choice = 0; choice < log_xi_r_.size(); ++choice) {
    const RungFactors::AtCoupling& coupling = rungs_.couplings[choice];
    const double a = coupling.alpha_bar[event.first_parton];
    double vertices = a * a;
    for (std::size_t i = 1; i + 1 < partons.size(); ++i) vertices *= coupling.vertex[event.first_parton + i];
    const double decay =
        rungs_.kernel == KernelKind::ll
            ? a * first_order
            : coupling.coefficients.regge_exponent(a, partons.back().y, first_order, second_order);
    ladder_weights_[choice] = common * vertices * portable::exp(event.log_volume - decay);
  }
}

}  // namespace bfkl
