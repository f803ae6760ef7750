// The record of a dijet event.
#pragma once

#include "bfkl/ladder.hpp"
#include "core/random.hpp"
#include "physics/collision.hpp"

namespace bfkl {

/// For an accepted ladder whose first jet has the rapidity `y_a`.
Collision dijet_collision(const Model& model, const Collider& collider, const Ladder& ladder, double y_a,
                          RandomSequence& random);

/// Files of format version 1 hold the ladder alone. Given it, y_a has a simple law, and the further weights
/// are plain functions. Appends the record to `records`, which has the columns of `collider_events`.
void draw_dijet_record(const Model& model, const Collider& collider, const Ladder& ladder,
                       RandomSequence& random, EventRecords& records);

}  // namespace bfkl
