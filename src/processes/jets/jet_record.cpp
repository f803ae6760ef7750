#include "processes/jets/jet_record.hpp"

#include <cmath>
#include <utility>

#include "core/portable_math.hpp"
#include "physics/collision.hpp"
#include "physics/member_weights.hpp"
#include "processes/jets/jet_keys.hpp"

namespace bfkl {
namespace {

void append_ladder(const Ladder& ladder, std::uint64_t trial, CompleteLadders& ladders) {
  ladders.trial.push_back(trial);
  ladders.weight.push_back(ladder.weight);
  ladders.offset.push_back(ladders.offset.back() + ladder.propagators.size());
  for (const auto [dy, qx, qy] : ladder.propagators) {
    ladders.dy.push_back(dy);
    ladders.qx.push_back(qx);
    ladders.qy.push_back(qy);
  }
  for (const auto [y, kx, ky] : ladder.gluons) {
    ladders.y.push_back(y);
    ladders.kx.push_back(kx);
    ladders.ky.push_back(ky);
  }
}

}  // namespace

EventFormat jet_event_format(const PointSpec& spec) {
  EventFormat format = collider_events(spec.collider.value());
  format.variations = jet_variations(spec);
  format.variation_slots = format.variations.empty() ? 0 : doubled_resolution_slot + 1;
  // The first three, in this order, tell observables and Python how to find the jets.
  format.fields.insert(
      format.fields.end(),
      {{"jet_radius", "1", "anti-kt radius of the jets, among all partons"},
       {"jet_pt_min", "GeV", "least pT of a jet"},
       {"jet_y_max", "1", "largest |y| of a jet in the laboratory"},
       {"jet_Y", "1", "rapidity between the two jets furthest apart"},
       {"jet_cos_phi", "1", "cos(phi) of those jets: 1 if they are back to back"},
       {"bias", "1", "factor by which process.bias raised the event's chance, and lowered its weight"}});
  return format;
}

JetRecorder::JetRecorder(const PointSpec& spec, JetPoint point)
    : collider_(spec.collider.value()),
      point_(std::move(point)),
      no_records_(jet_event_format(spec).empty_records()) {}

void JetRecorder::clear(CompleteLadders& ladders) const {
  ladders.list_first(0);
  ladders.fit_columns();
  ladders.records = no_records_;
}

void JetRecorder::append(const JetBatch& batch, std::size_t index, double weight, const Stream& chain,
                         const EndDensities& densities, CompleteLadders& ladders) {
  const JetEvent& event = batch.events[index];
  const std::span<const Gluon> partons = batch.partons_of(event);
  to_ladder(partons, ladder_);
  ladder_.weight = weight;
  append_ladder(ladder_, event.trial, ladders);

  Collision collision{.Y = partons.back().y,
                      .y_a = event.y_a,
                      .x = {portable::exp(event.log_x[0]), portable::exp(event.log_x[1])},
                      .mu_r = collider_.scales.xi_r * std::sqrt(event.hardest * event.second),
                      .mu_f = collider_.scales.xi_f * point_.resolution()};
  collision.alpha_s = collider_.tables->alpha_s(portable::log(collision.mu_r));
  const auto factors_of = [&](std::size_t member) {
    const auto of_end = [&](const Gluon& end) {
      const double q = length_of(end.kx, end.ky);
      const auto [gluon, quarks] = member == 0 ? densities.own_form_factors(q)
                                               : form_factors(*point_.tables, point_.resolution(), q, member);
      return FormFactors{gluon, quarks};
    };
    return std::array{of_end(partons.front()), of_end(partons.back())};
  };
  RandomSequence random(collision_stream(chain), Purpose::ends, event.trial);
  draw_partons(collider_, factors_of(0), random, collision);

  const JetCuts& cuts = point_.cuts;
  rest_ = {cuts.radius, cuts.k_min, cuts.y_max, event.jets.separation, event.jets.cos_phi, event.bias};
  const std::span<const double> weights = batch.weights_of(index);
  for (const double further : weights.subspan(1)) rest_.push_back(weight * further / weights[0]);
  append_member_weights(point_.model, collider_, ladder_, collision, factors_of, rest_);
  append_collision(collision, rest_, ladders.records);
}

}  // namespace bfkl
