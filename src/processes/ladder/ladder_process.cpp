#include "processes/ladder/ladder_process.hpp"

#include <array>
#include <cmath>

#include "measure/source/exact_source.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"
#include "sampler/trials/rounding.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {

std::vector<input::PointKey> LadderProcess::keys() const {
  using namespace input;
  return {{.name = "model.q_a",
           .field = number_field(positive, BFKL_MEMBER(model.q_a)),
           .label = {"q_a", "q_a", "$q_a$", "GeV"},
           .after = "model.mu"},
          {"model.q_b", number_field(positive, BFKL_MEMBER(model.q_b)), {"q_b", "q_b", "$q_b$", "GeV"}}};
}

Process::Objection LadderProcess::objection(const PointSpec& spec, const Request& /*request*/) const {
  return not_together(spec.sweeps > 0 && spec.model.kernel != KernelKind::ll,
                      {"sampler.sweeps", "model.kernel"}, "sampler.sweeps above 0",
                      "a next-to-leading model.kernel; the ladders are exact without sweeps");
}

Stream LadderProcess::stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const {
  return chain_stream(spec.model, spec.Y, seed, chain);
}

std::unique_ptr<BatchSource> LadderProcess::make_source(const PointSpec& spec) const {
  return make_exact_source(spec);
}

ChainCost LadderProcess::cost(const PointSpec& spec) const {
  return exact_cost(spec);
}

std::span<const Result> LadderProcess::results() const {
  static constexpr std::array<Result, 1> green{
      {{"green", ResultKind::estimate, "the Green function between fixed ends", "GeV^-2", {"G [GeV^-2]"}}}};
  return green;
}

/// Short ladders have such even weights that the statistical error alone would soon be too small.
void LadderProcess::summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                              PointSummary& point) const {
  if (totals.weight.aa == 0) return;
  // Rounding is a share of the weights' magnitudes, which do not cancel.
  const double floor = error_floor(spec, totals) / std::max(std::abs(mean_sign(totals, tallies)), 1e-9);
  const double rungs = std::abs(point.estimate("multiplicity").value_or(Estimate{}).value);
  add_error_floor(floor, "rounding", point);
  widen(point, {"multiplicity", "cos_phi", "cos_2phi", "cos_3phi"}, floor);
  // The slope is a difference of terms of that size.
  point.set("slope", widened(point.estimate("slope"), floor, rungs / spec.Y));
}

double LadderProcess::error_floor(const PointSpec& spec, const ChainTotals& totals) const {
  return rounding_error(spec.model, spec.Y, totals.log_bound);
}

void LadderProcess::warn_of_model(const PointSpec& spec, PointSummary& point) const {
  if (spec.model.dy_min == 0) return;
  const Ends ends = ends_of(spec.model);
  if (std::max(ends.q_a, ends.q_b) <= 10 * spec.model.mu) return;
  point.warnings.emplace_back(
      "model.dy_min is not infrared safe: it forbids emissions but keeps their virtual terms, so with ends "
      "this far above model.mu the cross section varies as a power of mu. It is not the rapidity veto of the "
      "literature");
}

std::optional<Growth> LadderProcess::growth(const PointSpec& spec) const {
  const std::optional<double> alpha_s = spec.model.alpha_s;
  return Growth{spec.model, alpha_s ? std::optional(bfkl_intercept(*alpha_s)) : std::nullopt};
}

const Process& ladder_process() {
  static const LadderProcess process;
  return process;
}

}  // namespace bfkl
