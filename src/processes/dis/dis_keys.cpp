#include "processes/dis/dis_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "core/portable_math.hpp"

namespace bfkl::dis {
namespace {

using namespace input;

const std::string table_key = "process.proton.table";

const ImpactTable* table_of(const PointSpec& spec) {
  const auto given = spec.parameters.find(table_key);
  return given != spec.parameters.end() ? &std::get<LabelledTable>(given->second).table : nullptr;
}

PointKey proton_key(std::string_view name, Interval allowed, double by_default, const Label& label) {
  return {name,
          parameter_field(std::string(name), {allowed}, by_default),
          label,
          {[](const PointSpec& spec) { return table_of(spec) == nullptr; },
           "has no effect with a table, which is the proton's whole impact factor"}};
}

}  // namespace

std::vector<PointKey> collision_keys() {
  const Proton usual;
  return {{.name = "scan.x",
           .field = {{Interval{1e-300, 1 - least_Y}}},
           .label = {"x", "x", "$x$"},
           .to_Y = [](double x) { return -portable::log(x); }},
          {.name = "process.Q2",
           .field = parameter_field("process.Q2", {positive}),
           .label = {"Q2", "Q²", "$Q^2$", "GeV^2"},
           .required = "Q2 = [6.5, 45], in GeV^2"},
          {.name = table_key,
           .field = parameter_field(table_key, {}, std::string(unset)),
           .label = {"proton", "Φ_p", R"($\Phi_p$)"},
           .silent = unset,
           .cell = [](const PointSpec& spec) { return table_of(spec) != nullptr ? "table" : "parameters"; }},
          {"process.proton.q"},
          {"process.proton.phi"},
          {"process.proton.label"},
          proton_key("process.proton.A", {1e-30, 1e30}, usual.A, {"proton_A", "A", "$A$"}),
          proton_key("process.proton.q0", positive, usual.q0, {"proton_q0", "q₀", "$q_0$", "GeV"}),
          // Any lower, and momenta too small for the sampler's tables would count.
          proton_key("process.proton.delta", {0.5, 50}, usual.delta, {"proton_delta", "δ", R"($\delta$)"}),
          {"process.proton.soft",
           parameter_field("process.proton.soft", {Interval{0, 1e30}}),
           {"proton_soft", "soft", "soft"}}};
}

Collision collision_of(const PointSpec& spec) {
  Collision collision;
  for (const auto& [key, number] : {std::pair("process.Q2", &collision.Q2),
                                    {"process.proton.A", &collision.proton.A},
                                    {"process.proton.q0", &collision.proton.q0},
                                    {"process.proton.delta", &collision.proton.delta},
                                    {"process.proton.soft", &collision.soft}}) {
    if (const auto given = spec.parameters.find(key); given != spec.parameters.end())
      *number = std::get<double>(given->second);
  }
  if (const ImpactTable* table = table_of(spec)) collision.proton.table = *table;
  return collision;
}

double bjorken_x(double Y) {
  const std::string rounded = fmt::format("{:.12g}", portable::exp(-Y));
  double x = 0;
  std::from_chars(rounded.data(), rounded.data() + rounded.size(), x);
  return x;
}

ImpactFactors ends_at_scales(const Collision& collision) {
  const Proton& proton = collision.proton;
  return {VirtualPhoton{.Q = std::sqrt(collision.Q2)},
          proton.table ? ImpactFactor(*proton.table) : VirtualPhoton{.Q = proton.q0}};
}

std::optional<BrokenLimit> broken_collision(const PointSpec& spec) {
  std::optional<BrokenLimit> broken = broken_limit(spec.model, 1);
  if (!broken || !broken->keys.front().starts_with("process.")) return {};
  struct Name {
    std::string theirs;
    std::string key;
    std::string shown;
  };
  for (const auto& [theirs, key, shown] : {Name{"process.a.Q", "process.Q2", "sqrt(process.Q2)"},
                                           {"process.b.Q", "process.proton.q0", "process.proton.q0"},
                                           {"process.b", table_key, "process.proton"}}) {
    if (const std::size_t at = broken->cause.find(theirs); at != std::string::npos)
      return BrokenLimit{{key, "process.proton.phi", "model.mu"},
                         broken->cause.replace(at, theirs.size(), shown)};
  }
  return broken;
}

}  // namespace bfkl::dis
