// What an event has beside its ladder. It is made once, when the ladder is accepted, and stored with it, so
// that observables, Python and the event files see the same event. A record is a row of named columns, which
// those who carry it need not know.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bfkl {

struct EventColumn {
  std::string name;
  std::vector<double> values{};  ///< one a ladder

  bool operator==(const EventColumn&) const = default;
};

/// Empty for a process whose events are their ladders alone.
using EventRecords = std::vector<EventColumn>;

/// Gives `records` the columns of `pattern`, in its order. One that they lack is NaN.
void arrange_columns(EventRecords& records, const EventRecords& pattern, std::size_t rows);

struct EventField {
  std::string name;
  std::string_view units;
  std::string_view description;
};

struct ScaleFactors {
  double xi_r = 1;
  double xi_f = 1;

  bool operator==(const ScaleFactors&) const = default;
};

/// A further weight that has a row in the summary's `variations`.
struct Variation {
  std::string name;
  std::size_t slot = 0;  ///< its place among a chain's sums, which must never change
  ScaleFactors scales{};
};

/// Of two values, the first belongs to the ladder's first end, whose beam moves along -z.
struct HadronBeams {
  std::array<int, 2> ids{};  ///< PDG numbers
  double sqrt_s = 0;         ///< GeV
  int set_number = 0;        ///< LHAPDF's, of the densities and their member; 0 if they have none
};

/// What a process says of the events of one point.
struct EventFormat {
  /// With beams, `fields` begins with `collision_fields`, and the point's main result is in pb.
  std::optional<HadronBeams> beams{};
  std::vector<EventField> fields{};
  std::vector<Variation> variations{};
  std::size_t variation_slots = 0;  ///< above every `slot`
  /// The last weights, one for each member of the set of parton densities.
  std::vector<std::string> members{};
  std::vector<std::string> caveats{};  ///< what a user of the event files could not see in them
  std::string why_no_events{};  ///< set if the ladders are no events at all, which `export` then refuses

  /// "Default" for the ladder's own weight, and then the further ones, which are in the same unit.
  std::vector<std::string> weight_names() const;

  /// `fields`, and then a column for each further weight.
  std::vector<EventField> columns() const;

  /// With those columns, and no rows.
  EventRecords empty_records() const;
};

}  // namespace bfkl
