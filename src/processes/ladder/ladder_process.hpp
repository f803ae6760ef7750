// The ladder between gluons of fixed momenta, which is the paper's model. The processes that differ from it
// only in their ends build on it.
#pragma once

#include "measure/process/process.hpp"

namespace bfkl {

class LadderProcess : public Process {
 public:
  ProcessChoice choice() const override { return {}; }
  std::vector<input::PointKey> keys() const override;
  Objection objection(const PointSpec& spec, const Request& request) const override;

  Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const override;
  std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const override;
  ChainCost cost(const PointSpec& spec) const override;

  std::span<const Result> results() const override;
  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override;
  double error_floor(const PointSpec& spec, const ChainTotals& totals) const override;
  void warn_of_model(const PointSpec& spec, PointSummary& point) const override;
  std::optional<Growth> growth(const PointSpec& spec) const override;

  void solve(std::span<const PointSpec> series, std::span<PointSummary> points) const override;
  Estimate solve_intercept(const PointSpec& spec) const override;
};

constexpr Result ratio_to_born_result{
    "ratio_to_born",
    ResultKind::estimate,
    "the cross section of free ends, or the amplitude, over its value at Y = 0",
    "1",
    {"ratio_to_born"}};

}  // namespace bfkl
