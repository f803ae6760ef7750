// Stored ladders as one sample of events with one cross section: a point, or a collider's bins of Y, whose
// weights are then in picobarn.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "app/point_events.hpp"

namespace bfkl {

class EventSample {
 public:
  /// Adds a label for each point to the listing. Throws InputError unless `blocks` are one point, or bins of
  /// one series that do not overlap.
  EventSample(const Catalog& catalog, std::span<const PointBlock> blocks, ChainReader& reader,
              const ExportFlags& flags, Listing& listing);

  /// The bins take turns in proportion to their numbers of events, so the first N events are a fair sample.
  /// `event` brings the first one's number, and those of other parts count too. The sample is then used up.
  void write(Event& event, const std::function<void(const Event&)>& sink);

 private:
  struct Bin {
    PointEvents events;
    std::size_t label = 0;
    double unit = 1;  ///< what a ladder of weight 1 stands for
  };

  std::vector<Bin> bins_;
};

}  // namespace bfkl
