#include "processes/jets/jet_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

std::optional<double> given_number(const PointSpec& spec, std::string_view key) {
  const auto given = spec.parameters.find(key);
  return given != spec.parameters.end() ? input::number_in(given->second) : std::nullopt;
}

/// A single Y stands for a window so narrow that the curvature of the cross section moves the mean over it by
/// under 0.1%. That curvature grows towards the edge of phase space.
RapidityBin window_around(double Y, double widest) {
  const double half_width = std::clamp((widest - Y) / 200, 1e-4, 0.02);
  return {std::max(Y - half_width, 0.0), Y + half_width};
}

}  // namespace

JetKeys::JetKeys(const PointSpec& spec)
    : k_min(given_number(spec, "process.k_min").value_or(0)),
      k_lead(given_number(spec, "process.k_lead")),
      radius(given_number(spec, "process.radius").value_or(JetCuts{}.radius)),
      veto(given_number(spec, "process.veto")),
      resolution(
          given_number(spec, "process.resolution").value_or(std::min(k_min / 2, veto.value_or(HUGE_VAL)))),
      bias(given_number(spec, "process.bias").value_or(0)) {}

std::vector<input::PointKey> jet_keys() {
  using namespace input;
  const auto key = [](std::string_view name, Interval allowed, double JetKeys::*member, Label label) {
    PointKey made{name, parameter_field(std::string(name), {allowed}), label};
    made.field.get = [=](const PointSpec& spec) { return Value(JetKeys(spec).*member); };
    return made;
  };
  const auto optional_key = [](std::string_view name, Label label) {
    const Field field = parameter_field(std::string(name), {positive, false, {unset}}, std::string(unset));
    return PointKey{.name = name, .field = field, .label = label, .silent = unset};
  };
  std::vector<PointKey> keys{
      key("process.k_min", positive, &JetKeys::k_min, {"k_min", "k_min", R"($k_\mathrm{min}$)", "GeV"}),
      optional_key("process.k_lead", {"k_lead", "k_lead", R"($k_\mathrm{lead}$)", "GeV"}),
      key("process.radius", {0.05, 2}, &JetKeys::radius, {"radius", "R", "$R$"}),
      optional_key("process.veto", {"veto", "veto", R"($k_\mathrm{veto}$)", "GeV"}),
      key("process.resolution", positive, &JetKeys::resolution, {"resolution", "k₀", "$k_0$", "GeV"}),
      key("process.bias", {0, 8}, &JetKeys::bias, {"bias", "bias", "bias"})};
  keys.front().required = "k_min = 35, the least pT of a jet in GeV";
  return keys;
}

std::vector<Variation> jet_variations(const PointSpec& spec) {
  const Collider& collider = spec.collider.value();
  std::vector<Variation> variations = scale_variations(collider);
  if (collider.variations) {
    variations.push_back({fmt::format("RESOLUTION{:g}", 2 * JetKeys(spec).resolution),
                          doubled_resolution_slot, collider.scales});
  }
  return variations;
}

JetPoint jet_point(const PointSpec& spec) {
  const JetKeys keys(spec);
  const Collider& collider = spec.collider.value();
  const RapidityBin separation = collider.bin.value_or(window_around(spec.Y, widest_separation(spec)));
  JetPoint point{spec.model,
                 collider.sqrt_s,
                 collider.tables,
                 {keys.k_min, keys.k_lead.value_or(0), keys.radius, collider.y_max, keys.veto, separation},
                 keys.bias,
                 {{collider.scales, keys.resolution}}};
  for (const Variation& variation : jet_variations(spec)) {
    const double factor = variation.slot == doubled_resolution_slot ? 2 : 1;
    point.variations.push_back({variation.scales, factor * keys.resolution});
  }
  return point;
}

/// Their mass is at least 2 k_min cosh(Y / 2).
double widest_separation(const PointSpec& spec) {
  const double ratio = spec.collider->sqrt_s / (2 * JetKeys(spec).k_min);
  return std::min(2 * portable::asinh(std::sqrt(std::max(ratio * ratio - 1, 0.0))), 2 * spec.collider->y_max);
}

}  // namespace bfkl
