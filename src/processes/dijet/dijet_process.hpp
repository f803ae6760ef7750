// Mueller-Navelet dijets between partons: both ends are free above a threshold.
#pragma once

#include "processes/ladder/ladder_process.hpp"

namespace bfkl {

class DijetProcess : public LadderProcess {
 public:
  ProcessChoice choice() const override { return {"dijet"}; }
  std::vector<input::PointKey> keys() const override;
  void begin(PointSpec& spec) const override;
  void set_model_defaults(PointSpec& spec) const override;
  std::span<const Result> results() const override { return {&ratio_to_born_result, 1}; }
  void warn_of_model(const PointSpec& spec, PointSummary& point) const override;
};

}  // namespace bfkl
