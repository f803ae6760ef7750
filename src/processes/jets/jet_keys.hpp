// The keys of jet events under [process], and the JetPoint that a point's keys make.
#pragma once

#include <optional>
#include <vector>

#include "measure/process/key.hpp"
#include "processes/jets/jet_point.hpp"

namespace bfkl {

std::vector<input::PointKey> jet_keys();

/// With their defaults. Momenta are in GeV.
struct JetKeys {
  explicit JetKeys(const PointSpec& spec);

  double k_min;
  std::optional<double> k_lead;
  double radius;
  std::optional<double> veto;
  double resolution;
  double bias;
};

/// The six pairs of scales, and the resolution doubled. None without collider.variations.
std::vector<Variation> jet_variations(const PointSpec& spec);
constexpr std::size_t doubled_resolution_slot = scale_variation_slots;

/// Its variations are the point's own, and then `jet_variations`.
JetPoint jet_point(const PointSpec& spec);

/// Two jets are less far apart than this, by the energy and by y_max.
double widest_separation(const PointSpec& spec);

}  // namespace bfkl
