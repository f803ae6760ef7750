#include "scan/input/parton_sets.hpp"

#include <fmt/format.h>

#include <set>

#include "processes/list.hpp"
#include "scan/input/lhapdf.hpp"

namespace bfkl::input {

void read_parton_sets(const Entries& entries, Config& config) {
  constexpr std::size_t most_sets = 128;  // some 400 kB each, on every rank
  const Axis* names = config.axis("collider.pdf");
  if (names == nullptr) return;
  const Place place = entries.blame({"collider.pdf"});
  if (names->values.size() > most_sets)
    refuse(place, fmt::format("names more than {} sets; part them among runs", most_sets));
  std::set<std::string> read;
  for (std::size_t series = 0; series < config.series_count(); ++series) {
    const PointSpec bare = config.series(series);
    const std::optional<std::string> name = process_of(bare).parton_set(bare);
    try {
      if (name && read.insert(*name).second) config.partons[*name] = read_parton_set(*name);
    } catch (const std::exception& error) {
      refuse(place, error.what());
    }
    const PointSpec spec = config.series(series);
    if (const auto objection = process_of(spec).objection_to_partons(spec))
      refuse(entries.blame(objection->keys), objection->cause);
  }
}

}  // namespace bfkl::input
