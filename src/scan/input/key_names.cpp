#include "scan/input/key_names.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "scan/input/encoding.hpp"
#include "scan/input/keys.hpp"

namespace bfkl::input {
namespace {

/// Every key, each followed by its table.
std::vector<std::string_view> known_names() {
  std::vector<std::string_view> names;
  for (const Key& key : all_keys())
    names.insert(names.end(), {key.name, key.name.substr(0, key.name.rfind('.'))});
  return names;
}

std::string_view last_part(std::string_view name) {
  return name.substr(name.rfind('.') + 1);
}

/// Levenshtein's.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t above = row[j];
      row[j] = std::min({above + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = above;
    }
  }
  return row.back();
}

/// The key's own name counts for more than its table, so that a misplaced key finds its home.
double name_distance(std::string_view typed, std::string_view known) {
  const std::string_view a = last_part(typed);
  const std::string_view b = last_part(known);
  const auto share = [](std::string_view x, std::string_view y) {
    return static_cast<double>(edit_distance(x, y)) / static_cast<double>(std::max(x.size(), y.size()));
  };
  return a == b ? -1 : share(a, b) + share(typed, known) / 2;
}

}  // namespace

std::string known_name(const Place& place) {
  const std::string typed = lower_case(excerpt(place.key));
  const std::vector<std::string_view> names = known_names();
  // A photon's Q and a table's q differ in nothing else.
  for (const std::string_view name : names) {
    if (lower_case(name) == typed && last_part(name) == last_part(place.key)) return std::string(name);
  }
  std::string nearest;
  double least = 2;
  for (const std::string_view name : names) {
    const std::string lower = lower_case(name);
    if (lower == typed) return std::string(name);
    const double distance = name_distance(typed, lower);
    if (distance < least || (distance == least && is_table_name(nearest))) {
      least = distance;
      nearest = name;
    }
  }
  if (is_table_name(nearest))
    refuse(place, "unknown name; the nearest valid one is the table [" + nearest + "]");
  if (least < 0) {
    refuse(place, "misplaced key; it is " + nearest + ", and goes under [" +
                      nearest.substr(0, nearest.rfind('.')) + "]");
  }
  refuse(place, "unknown key; the nearest valid one is " + nearest);
}

bool is_table_name(std::string_view name) {
  return std::ranges::count(all_keys(), name, &Key::name) == 0;
}

}  // namespace bfkl::input
