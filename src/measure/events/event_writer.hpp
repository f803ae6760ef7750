// Turns events into HepMC3's text format, through the HepMC3 library.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/estimate.hpp"
#include "measure/events/partons.hpp"
#include "processes/collider/collision.hpp"

namespace HepMC3 {
class GenEvent;
}

namespace bfkl {

/// Names, and values as text. HepMC3's reader gives a value whichever type its caller asks for.
using Attributes = std::map<std::string, std::string>;

/// What the events of one point share.
struct EventLabel {
  Attributes attributes;
  std::vector<Estimate> cross_sections;  ///< one for each weight, or none
  std::uint64_t accepted = 0;
  std::uint64_t attempted = 0;
};

/// Only a build with BFKL_HAVE_HEPMC3 defines it.
class EventWriter {
 public:
  /// Gets the text in pieces of about a megabyte. HepMC3's own files would hide a failed write.
  using Sink = std::function<void(const std::string&)>;

  EventWriter(Sink sink, const std::string& program_version, const Attributes& run_attributes,
              const std::vector<std::string>& weight_names);
  EventWriter(const EventWriter&) = delete;
  EventWriter& operator=(const EventWriter&) = delete;
  ~EventWriter();

  /// A collision of two gluons.
  void write(int number, const Partons& partons, double weight, const EventLabel& label);

  /// A collision of two hadrons. `weight` is the central one.
  void write(int number, const Partons& partons, double weight, const EventLabel& label,
             const Collider& collider, const Collision& collision);

  /// Ends the listing. Nothing may be written after it.
  void finish();

 private:
  struct Listing;
  void write_labelled(int number, const EventLabel& label, HepMC3::GenEvent& event);
  void drain();

  Sink sink_;
  std::unique_ptr<Listing> listing_;
};

}  // namespace bfkl
