// The keys that an input and its overrides give, matched to the known ones.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "scan/input/values.hpp"

namespace bfkl::input {

class Entries {
 public:
  /// Refuses unknown and repeated keys.
  Entries(Node document, const std::string& file, bool stored);
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;

  /// Applies "table.key=value". The value `default` takes the key, or a whole table, out again.
  void apply_override(const std::string& assignment);

  /// Takes what was given under one name as given under another, in place of anything there.
  void rename(const std::string& from, const std::string& to);

  /// The key or table, spelt as in `all_keys`; null if it is not given.
  const Entry* find(std::string_view name) const;

  /// Where to report a clash of keys: at one that an override gave, or else at the first that is given.
  Place blame(const std::vector<std::string>& names) const;

 private:
  void add(const Entry& entry, bool replace);

  std::string file_;
  std::deque<Node> nodes_;  ///< entries point into them
  std::map<std::string, Entry, std::less<>> entries_;
};

}  // namespace bfkl::input
