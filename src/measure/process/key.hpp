// A key of the input that belongs to a point, and so may be scanned.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "measure/observables/point_spec.hpp"

namespace bfkl::input {

/// The numbers that a key allows.
struct Interval {
  double least = 0;
  double most = std::numeric_limits<double>::max();
  bool above_least = false;  ///< whether `least` itself is left out
};

constexpr Interval positive{.above_least = true};

using Words = std::vector<std::string_view>;

/// What a key takes. With none of these, it takes an impact factor's table.
struct Domain {
  std::optional<Interval> numbers{};
  bool whole = false;
  Words words{};
  /// For any text, in place of `words`. It throws std::invalid_argument with what is wrong.
  std::string (*read_name)(const std::string&) = nullptr;

  bool is_table() const { return !numbers && words.empty() && read_name == nullptr; }
};

/// The word for an optional key that is not set.
constexpr std::string_view unset = "none";

/// The place of a key's value in a point.
struct Field {
  Domain domain{};
  std::function<void(const Value&, PointSpec&)> set{};
  std::function<Value(const PointSpec&)> get{};
};

template <class Subject>
struct Condition {
  std::function<bool(const Subject&)> holds{};  ///< empty for always
  std::string otherwise{};                      ///< the cause to give for a key that would be ignored

  bool operator()(const Subject& subject) const { return !holds || holds(subject); }
};

/// How result files, tables and figures name a key.
struct Label {
  std::string_view column{};  ///< of /points, if it has one
  std::string_view symbol{};
  std::string_view math{};  ///< for Matplotlib; without spaces, so that it is never broken across lines
  std::string_view units{};
};

/// The solver ignores the keys of sampling.
enum class KeyUse { all, sampling };

struct PointKey {
  std::string_view name;
  Field field{};  ///< empty for a key that is read and written with the table that it is a part of
  Label label{};
  Condition<PointSpec> applies{};
  std::string_view required{};  ///< if it has no default: an example, as in "k_min = 20, in GeV"
  std::string_view follows{};   ///< the key whose value is its default
  /// The word at which a point's canonical key leaves this key out. A new key of an older process needs one,
  /// for stored journals to be recognised.
  std::string_view silent{};
  std::optional<double> neutral{};  ///< a value that may be given even where the key does not apply
  KeyUse use = KeyUse::all;
  /// Keys are applied in order. A process's key comes after this one, or else after the one before it in the
  /// process's list. The first comes after process.kind.
  std::string_view after{};
  std::function<std::string(const PointSpec&)> cell{};  ///< what its column holds, if not its value
  /// For a key under [scan] that may be typed in place of scan.Y. Its field has a domain alone, and a result
  /// of the process fills its column.
  double (*to_Y)(double) = nullptr;

  bool is_axis() const { return static_cast<bool>(field.set); }
};

inline std::optional<double> number_in(const Value& value) {
  const double* number = std::get_if<double>(&value);
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

/// A value that needs no member of its own, and lives in PointSpec::parameters.
inline Field parameter_field(const std::string& name, Domain domain, const Value& by_default = 0.0) {
  return {std::move(domain), [=](const Value& value, PointSpec& spec) { spec.parameters[name] = value; },
          [=](const PointSpec& spec) {
            const auto given = spec.parameters.find(name);
            return given != spec.parameters.end() ? given->second : by_default;
          }};
}

/// `member` gives the number's place in a point.
template <class Member>
Field number_field(Interval allowed, Member member) {
  using Number = std::remove_reference_t<std::invoke_result_t<Member, PointSpec&>>;
  return {{allowed, std::is_integral_v<Number>},
          [=](const Value& value, PointSpec& spec) {
            member(spec) = static_cast<Number>(std::get<double>(value));
          },
          [=](const PointSpec& spec) { return Value(static_cast<double>(member(spec))); }};
}

/// `words` are in the order of the member's enumeration.
template <class Member>
Field choice_field(const Words& words, Member member) {
  using Choice = std::remove_reference_t<std::invoke_result_t<Member, PointSpec&>>;
  return {{.words = words},
          [=](const Value& value, PointSpec& spec) {
            member(spec) =
                static_cast<Choice>(std::ranges::find(words, std::get<std::string>(value)) - words.begin());
          },
          [=](const PointSpec& spec) {
            return Value(std::string(words.at(static_cast<std::size_t>(member(spec)))));
          }};
}

/// The `member` of those two, as in BFKL_MEMBER(model.mu).
// NOLINTBEGIN(bugprone-macro-parentheses): the name of a member takes none
#define BFKL_MEMBER(path)   \
  [](auto& spec) -> auto& { \
    return spec.path;       \
  }
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace bfkl::input
