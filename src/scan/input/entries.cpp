#include "scan/input/entries.hpp"

#include <algorithm>
#include <utility>

#include "scan/input/encoding.hpp"
#include "scan/input/key_names.hpp"

namespace bfkl::input {
namespace {

/// The shell takes the quotes out of [0.1,"running"] and ["a.csv","b.csv"].
std::string with_words_quoted(const std::string& list) {
  if (!list.starts_with('[') || list.find_first_of("\"'{") != std::string::npos) return list;
  std::string quoted;
  for (std::size_t at = 0; at < list.size();) {
    const std::size_t end = std::min(list.find_first_of("[],", at), list.size());
    const std::string item = list.substr(at, end - at);
    const bool is_word = lower_case(item).find_first_of("abcdfghijklmnopqrstuvwxyz") != std::string::npos;
    quoted += (is_word ? "'" + std::string(trimmed(item)) + "'" : item) + list.substr(end, 1);
    at = end + 1;
  }
  return quoted;
}

/// Anything but a list, a range or quoted text is taken as it stands, which suits numbers, words and paths.
Node override_value(std::string_view text, const Place& place) {
  if (text.empty()) refuse(place, "the value is missing");
  if (std::string_view("[{\"'").find(text.front()) == std::string_view::npos) {
    return {Node::Kind::string, "", 0, std::string(text), {}};
  }
  Node document = parse_document("value = " + with_words_quoted(std::string(text)), place);
  if (document.items.size() != 1) refuse(place, "must be a single value");
  return std::move(document.items.front());
}

}  // namespace

Entries::Entries(Node document, const std::string& file, bool stored) : file_(file) {
  for (const Node& item : nodes_.emplace_back(std::move(document)).items) {
    add({&item, {file, item.line, item.name}, stored}, false);
  }
}

void Entries::apply_override(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  Place place{file_ + ": --set " + excerpt(assignment), 0, ""};
  const std::string_view key = trimmed(std::string_view(assignment).substr(0, equals));
  if (equals == std::string::npos || key.empty())
    refuse(place, "expected table.key=value, as in scan.seed=2");
  place.key = key;
  const std::string name = known_name(place);
  const std::string_view value = trimmed(std::string_view(assignment).substr(equals + 1));
  if (value == "default") {
    std::erase_if(entries_,
                  [&](const auto& entry) { return (entry.second.place.key + ".").starts_with(name + "."); });
    return;
  }
  add({&nodes_.emplace_back(override_value(value, place)), place}, true);
  const std::string table = name.substr(0, name.find('.'));
  entries_.try_emplace(table, Entry{&nodes_.emplace_back(), {place.source, 0, table}});
}

void Entries::add(const Entry& entry, bool replace) {
  Entry known = entry;
  // Format 1 stored n_f under this name.
  if (entry.stored && entry.place.key == "model.running.n_f") known.place.key = "model.n_f";
  const std::string name = known.place.key = known_name(known.place);
  if (!is_table_name(name)) {
    if (!replace && entries_.contains(name)) refuse(known.place, "is given twice");
    entries_[name] = known;
    return;
  }
  if (entry.node->kind != Node::Kind::table) {
    refuse(known.place, "is a table, not a key: write [" + name + "] on a line of its own, above its keys");
  }
  entries_.try_emplace(name, known);
  for (const Node& item : entry.node->items) add(known.part(item), replace);
}

void Entries::rename(const std::string& from, const std::string& to) {
  auto given = entries_.extract(from);
  given.key() = to;
  entries_.erase(to);
  entries_.insert(std::move(given));
}

const Entry* Entries::find(std::string_view name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? nullptr : &found->second;
}

Place Entries::blame(const std::vector<std::string>& names) const {
  const Entry* first = nullptr;
  for (const std::string& name : names) {
    const Entry* entry = find(name);
    if (entry != nullptr && entry->place.line == 0) return entry->place;
    if (first == nullptr) first = entry;
  }
  if (first != nullptr) return first->place;
  const std::string_view name = names.front();
  const Entry* table = find(name.substr(0, name.rfind('.')));
  return {file_, table != nullptr ? table->place.line : 0, std::string(name)};
}

}  // namespace bfkl::input
