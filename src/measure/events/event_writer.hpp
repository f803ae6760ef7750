// Turns events into the text of an event file, whichever process made them.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/estimate.hpp"
#include "measure/events/partons.hpp"
#include "physics/event_record.hpp"

namespace bfkl {

/// Names, and values as text.
using Attributes = std::map<std::string, std::string>;

/// What the events of one point share.
struct EventLabel {
  Attributes attributes{};
  std::vector<Estimate> cross_sections{};  ///< of its whole sample: one for each weight, or none
  std::uint64_t accepted = 0;              ///< likewise
  std::uint64_t attempted = 0;
};

/// What all events of a file share.
struct Listing {
  std::string program_version;
  Attributes settings;
  std::optional<HadronBeams> beams;  ///< without them, two gluons collide
  std::vector<std::string> weight_names;
  double soft = 0;  ///< GeV; the gluons below it are left out
  std::vector<EventLabel> labels{};
};

struct Event {
  std::uint64_t number = 0;
  std::uint64_t row = 0;  ///< in /ladders
  std::size_t label = 0;
  Collision collision;
  Partons partons;
  std::vector<double> weights;  ///< with beams, those of a file add up to its cross sections in pb
};

using EventText = fmt::memory_buffer;

/// Each call appends to the text. The listing must outlive the writer.
class EventWriter {
 public:
  virtual ~EventWriter() = default;

  virtual void begin(EventText& text) const = 0;
  virtual void write(const Event& event, EventText& text) const = 0;
  virtual void finish(EventText& text) const = 0;
};

std::unique_ptr<EventWriter> make_hepmc_writer(const Listing& listing);

/// The listing has beams, one sample, and `soft` above 0.
std::unique_ptr<EventWriter> make_lhe_writer(const Listing& listing);

}  // namespace bfkl
