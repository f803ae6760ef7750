// Dijets at a hadron collider, in picobarn: physics/collider.hpp.
#pragma once

#include "processes/dijet/dijet_process.hpp"

namespace bfkl {

class ColliderProcess : public DijetProcess {
 public:
  ProcessChoice choice() const override { return {.kind = "dijet", .table = "collider"}; }
  std::vector<input::PointKey> keys() const override;
  void begin(PointSpec& spec) const override;
  void set_model_defaults(PointSpec& spec) const override;
  Objection objection(const PointSpec& spec, const Request& request) const override;

  bool set_bin(PointSpec& spec, RapidityBin bin) const override;
  std::optional<std::string> parton_set(const PointSpec& spec) const override {
    return tables_name(spec.collider.value());
  }
  void set_partons(PointSpec& spec, const std::shared_ptr<const PartonTables>& tables,
                   const SetFacts& facts) const override;
  Objection objection_to_partons(const PointSpec& spec) const override;
  bool has_no_room(const PointSpec& spec) const override;

  Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const override;
  std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const override;
  ChainCost cost(const PointSpec& spec) const override;
  EventFormat events(const PointSpec& spec) const override;
  void draw_record(const PointSpec& spec, const Ladder& ladder, RandomSequence& random,
                   EventRecords& records) const override;

  std::span<const Result> results() const override;
  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override;
  double error_floor(const PointSpec& spec, const ChainTotals& totals) const override;
  void warn_of_model(const PointSpec& spec, PointSummary& point) const override;
  /// The parton densities decide the fall with Y.
  std::optional<Growth> growth(const PointSpec& /*spec*/) const override { return {}; }

  void solve(std::span<const PointSpec> series, std::span<PointSummary> points) const override;
};

}  // namespace bfkl
