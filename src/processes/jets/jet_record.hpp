// An accepted jet event as the program keeps it: a complete ladder and its record.
#pragma once

#include <span>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "processes/jets/end_densities.hpp"
#include "processes/jets/jet_batch.hpp"
#include "sampler/trials/complete_ladders.hpp"

namespace bfkl {

EventFormat jet_event_format(const PointSpec& spec);

class JetRecorder {
 public:
  JetRecorder(const PointSpec& spec, JetPoint point);

  void clear(CompleteLadders& ladders) const;

  /// Its further weights are scaled so that its own becomes `weight`.
  void append(const JetBatch& batch, std::size_t index, double weight, const Stream& chain,
              const EndDensities& densities, CompleteLadders& ladders);

 private:
  Collider collider_;
  JetPoint point_;
  EventRecords no_records_;
  Ladder ladder_;
  std::vector<double> rest_;
};

}  // namespace bfkl
