#include "physics/collision.hpp"

#include <numbers>
#include <numeric>

#include "core/assert.hpp"
#include "core/portable_math.hpp"

namespace bfkl {
namespace {

constexpr int proton_id = 2212;

/// A place in `parton_ids`.
std::size_t draw_flavour(std::array<double, parton_ids.size()> terms, FormFactors factors, double uniform) {
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] *= i == 0 ? factors.gluon : factors.quarks;
  double level = uniform * std::accumulate(terms.begin(), terms.end(), 0.0);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    level -= terms[i];
    if (level < 0) return i;
  }
  // So near x = 1 that the terms' own mesh sees nothing, the up quark is the last to go.
  static_assert(parton_ids[3] == 2);
  return 3;
}

}  // namespace

void draw_partons(const Collider& collider, const std::array<FormFactors, 2>& factors, RandomSequence& random,
                  Collision& collision) {
  const double log_mu_f = portable::log(collision.mu_f);
  for (std::size_t side = 0; side < 2; ++side) {
    const double log_x = portable::log(collision.x[side]);
    const auto terms = collider.tables->flavour_terms(log_x, log_mu_f);
    const std::size_t flavour = draw_flavour(terms, factors[side], random.uniform());
    const double term = terms[flavour] > 0 ? terms[flavour] : collider.tables->F(log_x, log_mu_f);
    collision.flavours[side] = parton_ids[flavour];
    collision.x_densities[side] = term / colour_factor(parton_ids[flavour]);
  }
  if (collider.beams == Beams::ppbar && collision.flavours[0] != gluon_id) collision.flavours[0] *= -1;
  collision.azimuth = 2 * std::numbers::pi * random.uniform();
  const auto half_of_colours = [&] {
    return static_cast<std::uint64_t>(random.uniform() * (1 << colour_bits / 2));
  };
  collision.colours = half_of_colours() << colour_bits / 2;
  collision.colours |= half_of_colours();
}

Stream collision_stream(const Stream& chain) {
  return make_stream(std::array<std::uint64_t, 3>{chain.key0, chain.key1, chain.salt});
}

EventFormat collider_events(const Collider& collider) {
  const int backward = collider.beams == Beams::ppbar ? -proton_id : proton_id;
  EventFormat format{.beams = HadronBeams{{backward, proton_id}, collider.sqrt_s, collider.set.number},
                     .fields = collision_fields(),
                     .variations = scale_variations(collider),
                     .variation_slots = collider.variations ? scale_variation_slots : 0,
                     .members = member_names(collider)};
  if (!collider.bin)
    format.caveats.emplace_back(
        "at a single Y, the events' cross section is dsigma/dY, in pb per unit of rapidity");
  if (collider.energy == EnergyRule::jets) {
    format.caveats.emplace_back(
        "with collider.energy = \"jets\" the gluons' energy is not counted in x, so an event may need more "
        "than the beams have");
  }
  return format;
}

std::vector<EventField> collision_fields() {
  return {{"Y", "1", "rapidity between the ladder's ends"},
          {"y_a", "1", "rapidity of the first end in the laboratory"},
          {"azimuth", "rad", "of the first propagator in the laboratory"},
          {"colours", "1", "52 bits that choose the colour flow"},
          {"flavour_a", "1", "PDG number of the first end, and of the parton along -z"},
          {"flavour_b", "1", "PDG number of the second end, and of the parton along +z"},
          {"x_a", "1", "momentum fraction of the parton along -z"},
          {"x_b", "1", "momentum fraction of the parton along +z"},
          {"xf_a", "1", "x times the density of flavour_a"},
          {"xf_b", "1", "x times the density of flavour_b"},
          {"mu_r", "GeV", "renormalisation scale"},
          {"mu_f", "GeV", "factorisation scale"},
          {"alpha_s", "1", "coupling of the ends' vertices"}};
}

void append_collision(const Collision& collision, std::span<const double> rest, EventRecords& records) {
  const auto& [Y, y_a, azimuth, colours, flavours, x, x_densities, mu_r, mu_f, alpha_s] = collision;
  const std::array row{Y,
                       y_a,
                       azimuth,
                       static_cast<double>(colours),
                       static_cast<double>(flavours[0]),
                       static_cast<double>(flavours[1]),
                       x[0],
                       x[1],
                       x_densities[0],
                       x_densities[1],
                       mu_r,
                       mu_f,
                       alpha_s};
  BFKL_ASSERT(records.size() == row.size() + rest.size());
  auto column = records.begin();
  for (const double number : row) (column++)->values.push_back(number);
  for (const double number : rest) (column++)->values.push_back(number);
}

Collision collision_in(const EventRecords& records, std::size_t row) {
  auto column = records.begin();
  const auto next = [&] { return (column++)->values[row]; };
  return {.Y = next(),
          .y_a = next(),
          .azimuth = next(),
          .colours = static_cast<std::uint64_t>(next()),
          .flavours = {static_cast<int>(next()), static_cast<int>(next())},
          .x = {next(), next()},
          .x_densities = {next(), next()},
          .mu_r = next(),
          .mu_f = next(),
          .alpha_s = next()};
}

std::vector<Gluon> all_partons(const Ladder& ladder) {
  std::vector<Gluon> partons{{0, -ladder.propagators.front().qx, -ladder.propagators.front().qy}};
  partons.insert(partons.end(), ladder.gluons.begin(), ladder.gluons.end());
  partons.push_back({separation_of(ladder), ladder.propagators.back().qx, ladder.propagators.back().qy});
  return partons;
}

}  // namespace bfkl
