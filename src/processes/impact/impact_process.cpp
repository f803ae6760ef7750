// The ladder between two impact factors: virtual photons, or the user's tables.
#include <array>
#include <cmath>

#include "physics/ends.hpp"
#include "processes/ladder/hard_ends.hpp"
#include "processes/ladder/ladder_process.hpp"

namespace bfkl {
namespace {

using namespace input;

/// The fields of [process.a] or [process.b]. An end is a photon until it is given a table.
template <ImpactFactor ImpactFactors::*end>
struct EndFields {
  static auto& factor(auto& spec) { return (*spec.model.impact).*end; }
  static auto* photon(auto& spec) { return std::get_if<VirtualPhoton>(&factor(spec)); }

  static std::string cell(const PointSpec& spec) {
    if (photon(spec) == nullptr) return "table";
    return photon(spec)->polarisation == Polarisation::transverse ? "photon T" : "photon L";
  }

  Field table{
      {},
      [](const Value& value, PointSpec& spec) { factor(spec) = std::get<LabelledTable>(value).table; },
      [](const PointSpec& spec) {
        return photon(spec) ? Value(std::string(unset))
                            : LabelledTable{std::get<ImpactTable>(factor(spec)), ""};
      }};
  Field polarisation = choice_field(
      {"T", "L"}, [](auto& spec) -> auto& { return photon(spec)->polarisation; });
  Field virtuality = number_field(
      positive, [](auto& spec) -> auto& { return photon(spec)->Q; });
  Field mass{{Interval{}, false, {unset}},
             [](const Value& value, PointSpec& spec) { photon(spec)->mass = number_in(value).value_or(0); },
             [](const PointSpec& spec) {
               return photon(spec)->mass > 0 ? Value(photon(spec)->mass) : Value(std::string(unset));
             }};
  Condition<PointSpec> is_photon{[](const PointSpec& spec) { return photon(spec) != nullptr; },
                                 "has no effect unless the end is a photon"};
};

HardEnds scales_of(const PointSpec& spec) {
  const auto scale = [](const auto& factor) { return free_end(factor)->typical_q(); };
  const auto& [a, b] = spec.model.impact.value();
  return {std::visit(scale, a), std::visit(scale, b), -1};
}

void set_ratio_to_born(const Model& model, PointSummary& point) {
  const MaybeEstimate& total = point.estimate("convolution");
  if (!total) return;
  const double born = ends_of(model).born();
  if (std::isnormal(born)) {
    point.set("ratio_to_born", Estimate{total->value / born, total->error / std::abs(born)});
  } else {
    point.warnings.emplace_back(
        "no ratio_to_born: the product of the two impact factors integrates to zero, so there is no Born "
        "term");
  }
}

class ImpactProcess : public LadderProcess {
  ProcessChoice choice() const override { return {"impact"}; }

  std::vector<PointKey> keys() const override {
    const EndFields<&ImpactFactors::a> a;
    const EndFields<&ImpactFactors::b> b;
    return {{.name = "process.a.table",
             .field = a.table,
             .label = {"impact_a", "Φ_a", R"($\Phi_a$)"},
             .silent = unset,
             .cell = a.cell},
            {"process.a.q"},
            {"process.a.phi"},
            {"process.a.label"},
            {"process.a.photon", a.polarisation, {"impact_a_photon", "photon a", "end $a$"}, a.is_photon},
            {"process.a.Q", a.virtuality, {"impact_a_Q", "Q_a", "$Q_a$", "GeV"}, a.is_photon},
            {.name = "process.a.mass",
             .field = a.mass,
             .label = {"impact_a_mass", "m_a", "$m_a$", "GeV"},
             .applies = a.is_photon,
             .silent = unset},
            {.name = "process.b.table",
             .field = b.table,
             .label = {"impact_b", "Φ_b", R"($\Phi_b$)"},
             .silent = unset,
             .cell = b.cell},
            {"process.b.q"},
            {"process.b.phi"},
            {"process.b.label"},
            {"process.b.photon", b.polarisation, {"impact_b_photon", "photon b", "end $b$"}, b.is_photon},
            {"process.b.Q", b.virtuality, {"impact_b_Q", "Q_b", "$Q_b$", "GeV"}, b.is_photon},
            {.name = "process.b.mass",
             .field = b.mass,
             .label = {"impact_b_mass", "m_b", "$m_b$", "GeV"},
             .applies = b.is_photon,
             .silent = unset}};
  }

  void begin(PointSpec& spec) const override {
    if (!spec.model.impact) spec.model.impact = ImpactFactors{};
  }

  void set_model_defaults(PointSpec& spec) const override { set_hard_defaults(scales_of(spec), spec); }

  void warn_of_model(const PointSpec& spec, PointSummary& point) const override {
    LadderProcess::warn_of_model(spec, point);
    warn_of_diffusion(scales_of(spec), spec, point);
  }

  std::span<const Result> results() const override {
    static constexpr std::array<Result, 2> convolution{{{"convolution",
                                                         ResultKind::estimate,
                                                         "of the Green function with two impact factors",
                                                         "GeV^-2",
                                                         {"convolution [GeV^-2]"}},
                                                        ratio_to_born_result}};
    return convolution;
  }

  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override {
    LadderProcess::summarise(spec, totals, tallies, point);
    set_ratio_to_born(spec.model, point);
  }

  void solve(std::span<const PointSpec> series, std::span<PointSummary> points) const override {
    LadderProcess::solve(series, points);
    for (PointSummary& point : points) set_ratio_to_born(series.front().model, point);
  }
};

}  // namespace

const Process& impact_process() {
  static const ImpactProcess process;
  return process;
}

}  // namespace bfkl
