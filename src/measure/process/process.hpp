// A process is all that one kind of point needs: its keys and defaults, its source of trials, its results and
// its twin in the solver. Each has a folder under src/processes, and a line in processes/list.cpp.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "measure/process/key.hpp"
#include "measure/results/point_summary.hpp"
#include "measure/source/batch_source.hpp"
#include "measure/source/cost.hpp"
#include "measure/source/cross_section.hpp"
#include "physics/limits.hpp"
#include "physics/relaxation.hpp"

namespace bfkl {

/// What an input asks of all its series.
struct Request {
  bool solving = false;
  double longest_Y = 0;
  bool has_bins = false;  ///< of Y
};

/// What the fits of the intercept must know of a cross section that grows as exp(Delta Y).
struct Growth {
  Model model;                            ///< whose ends and coupling say how soon it does
  std::optional<double> bfkl{};           ///< the analytic intercept, to show beside ours
  bool extrapolates = true;               ///< whether the fit to infinite Y applies
  std::string_view mean_ladder_result{};  ///< a second cross section for the paper's fit, if there is one
  Relaxation relaxation = relaxation_of(model);
  bool is_pomeron = true;  ///< if not, the paper's fit has no meaning, and `bfkl` is the gluon's trajectory
};

/// It has no state, and serves every point and thread.
class Process : public EventMaker {
 public:
  using Objection = std::optional<BrokenLimit>;

  // The input.

  /// What an input says to get this process.
  virtual ProcessChoice choice() const = 0;
  /// Beside those of every process, in scan/input/keys.cpp. Two processes may have a key of one name.
  virtual std::vector<input::PointKey> keys() const = 0;
  /// Makes the point one of this process, before any of its keys is set.
  virtual void begin(PointSpec& /*spec*/) const {}
  /// Those of [model], once the coupling and the keys of [process] are set. Y is the longest of the scan.
  virtual void set_model_defaults(PointSpec& /*spec*/) const {}
  /// scan.samples and sampler.sweeps, where the input has none.
  virtual Effort default_effort() const { return {}; }
  /// What this series cannot do, beyond the limits of physics/limits.hpp.
  virtual Objection objection(const PointSpec& spec, const Request& request) const = 0;

  // What only some processes have.

  /// Gives the point its bin of Y. False if the process takes none.
  virtual bool set_bin(PointSpec& /*spec*/, RapidityBin /*bin*/) const { return false; }
  /// The set of parton densities that the point needs.
  virtual std::optional<std::string> parton_set(const PointSpec& /*spec*/) const { return {}; }
  virtual void set_partons(PointSpec& /*spec*/, const std::shared_ptr<const PartonTables>& /*tables*/,
                           const SetFacts& /*facts*/) const {}
  /// Why those tables cannot serve the point.
  virtual Objection objection_to_partons(const PointSpec& /*spec*/) const { return {}; }
  /// Whether the cross section is exactly zero, since the cuts or the energy allow no event.
  virtual bool has_no_room(const PointSpec& /*spec*/) const { return false; }

  // Sampling.

  /// It must depend on every key that changes the trials.
  virtual Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const = 0;
  virtual std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const = 0;
  virtual ChainCost cost(const PointSpec& spec) const = 0;
  /// Appends the record of a ladder that was stored without one, in format version 1.
  virtual void draw_record(const PointSpec& /*spec*/, const Ladder& /*ladder*/, RandomSequence& /*random*/,
                           EventRecords& /*records*/) const {
    throw std::logic_error("this process has always stored its records");
  }

  // Results.

  /// Beside those of the observables. The first estimate is the main result: the mean of the trials' weights.
  virtual std::span<const Result> results() const = 0;
  /// Sets the others and adds `error_floor`, once the main result and the observables are in `point`.
  virtual void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                         PointSummary& point) const = 0;
  /// The share of the main result that sampling does not average away.
  virtual double error_floor(const PointSpec& spec, const ChainTotals& totals) const = 0;
  /// Above this value of sum w^4 / (sum w^2)^2, a few trials decide the error, and it cannot be trusted.
  virtual double largest_variance_of_variance() const { return 0.02; }
  /// What holds for the model, however it is computed.
  virtual void warn_of_model(const PointSpec& spec, PointSummary& point) const = 0;
  /// Empty if the process has no intercept.
  virtual std::optional<Growth> growth(const PointSpec& /*spec*/) const { return {}; }

  // The solver. A process that has none says so in `objection`.

  /// Fills the results that it can, in the null tables of the points of one series.
  virtual void solve(std::span<const PointSpec> /*series*/, std::span<PointSummary> /*points*/) const {
    throw std::logic_error("this process has no solver");
  }
  /// For a process that has `growth`.
  virtual Estimate solve_intercept(const PointSpec& /*spec*/) const {
    throw std::logic_error("this process has no intercept");
  }

  const Result& main_result() const {
    return *std::ranges::find(results(), ResultKind::estimate, &Result::kind);
  }
};

/// The objection to a key's value beside something else, if `used`.
inline Process::Objection not_together(bool used, std::vector<std::string> keys, const std::string& one,
                                       const std::string& other) {
  if (!used) return {};
  return BrokenLimit{std::move(keys), one + " is not supported together with " + other};
}

/// The first of these that there is.
inline Process::Objection first_objection(std::initializer_list<Process::Objection> objections) {
  const auto* found = std::ranges::find_if(objections, [](const auto& each) { return each.has_value(); });
  return found != objections.end() ? *found : std::nullopt;
}

}  // namespace bfkl
