#include "physics/event_record.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bfkl {

void arrange_columns(EventRecords& records, const EventRecords& pattern, std::size_t rows) {
  EventRecords arranged = pattern;
  for (EventColumn& column : arranged) {
    const auto found = std::ranges::find(records, column.name, &EventColumn::name);
    column.values = found != records.end() ? std::move(found->values) : std::vector<double>(rows, NAN);
  }
  records = std::move(arranged);
}

std::vector<std::string> EventFormat::weight_names() const {
  std::vector<std::string> names{"Default"};
  for (const Variation& variation : variations) names.push_back(variation.name);
  names.insert(names.end(), members.begin(), members.end());
  return names;
}

std::vector<EventField> EventFormat::columns() const {
  std::vector<EventField> all = fields;
  const std::vector<std::string> names = weight_names();
  for (std::size_t i = 1; i < names.size(); ++i)
    all.push_back({"weight_" + names[i], "1", "a further weight, in the unit of /ladders/weight"});
  return all;
}

EventRecords EventFormat::empty_records() const {
  EventRecords records;
  for (const EventField& field : columns()) records.push_back({field.name});
  return records;
}

}  // namespace bfkl
