// The record of an event at a hadron collider: what puts its ladder into the laboratory.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/random.hpp"
#include "physics/collider.hpp"
#include "physics/event_record.hpp"

namespace bfkl {

constexpr int gluon_id = 21;

/// How many bits of Collision::colours count. A double holds them exactly.
constexpr std::size_t colour_bits = 52;

/// Of two values, the first is of the parton that moves along -z and makes the first end. With ppbar it comes
/// from the antiproton.
struct Collision {
  double Y = 0;        ///< between the ladder's ends
  double y_a = 0;      ///< the first end's rapidity, from which the ladder's own count
  double azimuth = 0;  ///< by which the ladder is turned about the beams
  /// The choices of a colour flow; see measure/events/partons.hpp.
  std::uint64_t colours = 0;
  std::array<int, 2> flavours{gluon_id, gluon_id};  ///< PDG numbers, which the two ends keep
  std::array<double, 2> x{};
  std::array<double, 2> x_densities{};  ///< x f of those flavours, at mu_f
  double mu_r = 0;                      ///< GeV
  double mu_f = 0;
  double alpha_s = 0;  ///< of the ends' vertices
};

/// What multiplies the gluon's and the quarks' terms of one effective density.
struct FormFactors {
  double gluon = 1;
  double quarks = 1;
};

/// Given x and mu_f, draws the flavours by their shares of the effective densities, the azimuth and the
/// colours.
void draw_partons(const Collider& collider, const std::array<FormFactors, 2>& factors, RandomSequence& random,
                  Collision& collision);

/// The stream for those draws, apart from the chain's own.
Stream collision_stream(const Stream& chain);

/// With the beams, `collision_fields`, the scale variations, the members, and the caveats of the collider's
/// settings.
EventFormat collider_events(const Collider& collider);

std::vector<EventField> collision_fields();

/// For records whose columns begin with those fields. `rest` fills the others.
void append_collision(const Collision& collision, std::span<const double> rest, EventRecords& records);
Collision collision_in(const EventRecords& records, std::size_t row);

/// The ends and the gluons, by rising rapidity from 0.
std::vector<Gluon> all_partons(const Ladder& ladder);

}  // namespace bfkl
