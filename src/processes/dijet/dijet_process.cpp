#include "processes/dijet/dijet_process.hpp"

#include "processes/ladder/hard_ends.hpp"

namespace bfkl {
namespace {

HardEnds thresholds_of(const PointSpec& spec) {
  return {spec.model.dijet->k_min, spec.model.dijet->k_min_b, 3.6};
}

}  // namespace

std::vector<input::PointKey> DijetProcess::keys() const {
  using namespace input;
  const Field both_thresholds{{positive},
                              [](const Value& value, PointSpec& spec) {
                                spec.model.dijet->k_min = spec.model.dijet->k_min_b = std::get<double>(value);
                              },
                              [](const PointSpec& spec) { return Value(spec.model.dijet->k_min); }};
  const Field ceiling{{positive, false, {unset}},
                      [](const Value& value, PointSpec& spec) { spec.model.dijet->k_max = number_in(value); },
                      [](const PointSpec& spec) {
                        const std::optional<double> k_max = spec.model.dijet->k_max;
                        return k_max ? Value(*k_max) : Value(std::string(unset));
                      }};
  return {{.name = "process.k_min",
           .field = both_thresholds,
           .label = {"k_min", "k_min", R"($k_\mathrm{min}$)", "GeV"},
           .required = "k_min = 20 for dijets, in GeV"},
          {.name = "process.k_min_b",
           .field = number_field(positive, BFKL_MEMBER(model.dijet->k_min_b)),
           .label = {"k_min_b", "k_min,b", R"($k_{\mathrm{min},b}$)", "GeV"},
           .follows = "process.k_min"},
          {.name = "process.k_max",
           .field = ceiling,
           .label = {"k_max", "k_max", R"($k_\mathrm{max}$)", "GeV"},
           .silent = unset}};
}

void DijetProcess::begin(PointSpec& spec) const {
  if (!spec.model.dijet) spec.model.dijet = DijetCuts{};
}

void DijetProcess::set_model_defaults(PointSpec& spec) const {
  set_hard_defaults(thresholds_of(spec), spec);
}

void DijetProcess::warn_of_model(const PointSpec& spec, PointSummary& point) const {
  LadderProcess::warn_of_model(spec, point);
  warn_of_diffusion(thresholds_of(spec), spec, point);
}

const Process& dijet_process() {
  static const DijetProcess process;
  return process;
}

}  // namespace bfkl
