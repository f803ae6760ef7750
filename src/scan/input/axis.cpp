#include "scan/input/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "core/random.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/range.hpp"

namespace bfkl::input {
namespace {

std::string read_name(const Entry& entry, const Domain& domain) try {
  const std::string& text = entry.node->text;
  const bool is_number = !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
  return domain.read_name(is_number ? text : std::string(trimmed(entry.string())));
} catch (const std::invalid_argument& error) {
  refuse(entry.place, error.what());
}

Value read_value(const Entry& entry, const Domain& domain) {
  if (domain.read_name != nullptr) return read_name(entry, domain);
  // Where both are allowed, what starts like a word is taken for an attempt at it.
  const bool is_word = std::ranges::any_of(domain.words, [&](std::string_view word) {
    return lower_case(trimmed(entry.node->text)).starts_with(word.substr(0, 2));
  });
  if (!domain.numbers || is_word) return std::string(domain.words.at(entry.choice(domain.words)));
  if (!domain.whole) return entry.number(*domain.numbers);
  return static_cast<double>(entry.count(static_cast<std::uint64_t>(domain.numbers->least),
                                         static_cast<std::uint64_t>(domain.numbers->most)));
}

std::vector<Value> read_list(const Entry& entry, const Domain& domain) {
  if (entry.node->items.empty()) refuse(entry.place, "the list is empty");
  const bool allows_zero = !domain.numbers || domain.numbers->least < 0 ||
                           (domain.numbers->least == 0 && !domain.numbers->above_least);
  std::vector<Value> values;
  std::set<std::string> seen;
  for (const Node& item : entry.node->items) {
    const Entry one = entry.part(item);
    if (!allows_zero && item.text == "0" && &item != &entry.node->items.back()) {
      refuse(one.place, "must be above 0; if the comma after 0 is a decimal comma, write a point");
    }
    const std::string text = value_text(values.emplace_back(read_value(one, domain)));
    if (!seen.insert(text).second) refuse(one.place, "repeats the point " + text);
  }
  return values;
}

}  // namespace

std::vector<Value> read_values(const Entry& entry, const Domain& domain) {
  if (entry.node->kind == Node::Kind::list) return read_list(entry, domain);
  if (entry.node->kind != Node::Kind::table) return {read_value(entry, domain)};
  if (!domain.numbers) refuse(entry.place, "takes a word or a list of words, not a range or a table");
  const std::vector<double> numbers = read_range(entry, *domain.numbers);
  for (const double number : numbers) {
    if (domain.whole && number != std::floor(number))
      refuse(entry.place, fmt::format("must be whole numbers, but the range has {}", number));
  }
  return {numbers.begin(), numbers.end()};
}

std::string value_text(const Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return fmt::to_string(*number);
  if (const auto* word = std::get_if<std::string>(&value))
    return *word == "true" || *word == "false" ? *word : toml_string(*word);
  const auto& [q, phi] = std::get<LabelledTable>(value).table;
  std::vector<std::uint64_t> words;
  for (const std::vector<double>* column : {&q, &phi}) {
    for (const double number : *column) words.push_back(std::bit_cast<std::uint64_t>(number));
  }
  const Stream hash = make_stream(words);
  return fmt::format("a table of {} rows with the hash {:08x}{:08x}", q.size(), hash.key0, hash.key1);
}

std::string toml_list(const std::vector<Value>& values) {
  std::string text;
  for (const Value& value : values) text += (text.empty() ? "" : ", ") + value_text(value);
  return "[" + text + "]";
}

}  // namespace bfkl::input
