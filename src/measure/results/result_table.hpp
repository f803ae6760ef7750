// The table of a point's named results. The JSON summary, /points and the terminal all print from it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/estimate.hpp"

namespace bfkl {

/// In the order of ResultValue's alternatives. The first four are scalars.
enum class ResultKind { estimate, number, count, flag, numbers, curve, histogram, rows };

class ResultTable;

/// Each alternative has an empty state, which is the summary's null.
using ResultValue =
    std::variant<MaybeEstimate, std::optional<double>, std::optional<std::uint64_t>, std::optional<bool>,
                 std::vector<double>, Curve, Histogram, std::vector<ResultTable>>;

/// A value, and why it or some of its entries are null. The reason has static storage.
template <class Value>
struct Judged {
  Value value{};
  std::string_view reason{};
};
using JudgedEstimate = Judged<MaybeEstimate>;
using JudgedCurve = Judged<Curve>;
using JudgedHistogram = Judged<Histogram>;

/// What a curve or a histogram is a function of.
struct Variable {
  std::string_view name = "x";
  std::string_view units = "1";
  std::optional<int> first{};  ///< if it is a whole number: its value at a curve's first entry
};

/// Where the terminal shows an estimate or a number. Without a heading it does not.
struct TerminalColumn {
  std::string_view heading{};
  std::string_view section = "Points";
  bool minor = false;                   ///< it is blank where zero, and no section is printed for it alone
  std::string_view format = "{0:.3g}";  ///< of a number: {0} is its value, and {1} that in percent
};

/// Stands for the units of the cross section that the point leads with.
constexpr std::string_view main_units;

struct Result {
  std::string_view name;  ///< in the JSON summary; "group.name" puts it in the object `group`
  ResultKind kind;
  std::string_view description;
  std::string_view units = "1";
  TerminalColumn terminal{};
  std::string_view column{};  ///< a scalar's name in /points, if not `name` with "_" for "."
  Variable variable{};
};

/// A scalar's name in /points.
std::string column_of(const Result& result);

/// Every point declares the same results in the same order, and leaves null those that do not apply to it.
class ResultTable {
 public:
  struct Entry {
    const Result* result;
    ResultValue value;
  };

  /// Appends results, as null. They must have static storage, or be part of `owner`.
  void declare(std::span<const Result> results, std::shared_ptr<const void> owner = {});

  void clear_values(std::initializer_list<std::string_view> except = {});

  /// Makes null, for `reason`, the estimates and all entries of the curves and histograms that are `meant`.
  void withhold(std::string_view reason, const std::function<bool(std::string_view name)>& meant);

  const std::vector<Entry>& entries() const { return entries_; }

  /// A name that was not declared is a fault, and so is reading or setting it as another kind.
  const Entry& entry(std::string_view name) const { return entries_[index_of(name)]; }

  template <class Value>
  void set(std::string_view name, Value value) {
    std::get<decltype(stored(value))>(entries_[index_of(name)].value) = std::move(value);
  }

  template <class Value>
  void set(std::string_view name, Judged<Value> judged) {
    set(name, std::move(judged.value));
    if (!judged.reason.empty()) reasons_[entry(name).result] = judged.reason;
  }

  /// Why a result that applies, or some of its entries, are null. Otherwise it is empty.
  std::string_view reason(std::string_view name) const;

  /// By its place in `entries`.
  void set_value(std::size_t index, ResultValue value) { entries_.at(index).value = std::move(value); }

  const MaybeEstimate& estimate(std::string_view name) const { return get<ResultKind::estimate>(name); }
  const std::optional<double>& number(std::string_view name) const { return get<ResultKind::number>(name); }
  const std::optional<std::uint64_t>& count(std::string_view name) const {
    return get<ResultKind::count>(name);
  }
  const std::optional<bool>& flag(std::string_view name) const { return get<ResultKind::flag>(name); }
  const std::vector<double>& numbers(std::string_view name) const { return get<ResultKind::numbers>(name); }
  const Curve& curve(std::string_view name) const { return get<ResultKind::curve>(name); }
  const Histogram& histogram(std::string_view name) const { return get<ResultKind::histogram>(name); }
  const std::vector<ResultTable>& rows(std::string_view name) const { return get<ResultKind::rows>(name); }

 private:
  /// The alternative that holds a value: a plain scalar goes into an optional.
  template <class Value>
  static std::conditional_t<std::is_arithmetic_v<Value> || std::is_same_v<Value, Estimate>,
                            std::optional<Value>, Value>
  stored(const Value&);

  template <ResultKind kind>
  const std::variant_alternative_t<static_cast<std::size_t>(kind), ResultValue>& get(
      std::string_view name) const {
    return std::get<static_cast<std::size_t>(kind)>(entry(name).value);
  }

  std::size_t index_of(std::string_view name) const;

  std::vector<Entry> entries_;
  std::map<const Result*, std::string_view> reasons_;
  std::vector<std::shared_ptr<const void>> owners_;
};

}  // namespace bfkl
