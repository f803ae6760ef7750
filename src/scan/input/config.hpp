// A validated input file, with every default filled in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "scan/input/fit_range.hpp"

namespace bfkl {

namespace input {

struct Key;

/// The values of a key that may be scanned.
struct Axis {
  const Key* key = nullptr;
  std::vector<Value> values;  ///< in the order typed, and none twice
  bool scanned = false;       ///< typed as a list or a range, even of one value; alpha_s always is
  std::size_t stride = 1;     ///< how many successive combinations share a value

  bool operator==(const Axis&) const = default;
};

}  // namespace input

/// A point that scan.intercept_precision has added.
struct AddedPoint {
  std::size_t series = 0;
  double Y = 0;

  auto operator<=>(const AddedPoint&) const = default;  // NOLINT(modernize-use-nullptr): it sees a 0 here
};

/// A set of parton densities, as a run found it.
struct TabulatedSet {
  int version = 0;           ///< the set's own DataVersion
  std::uint64_t digest = 0;  ///< of `tables`; a stored input has it before its tables are read
  std::shared_ptr<const PartonTables> tables;
  SetFacts facts{};

  bool operator==(const TabulatedSet&) const = default;
};

/// A series is the points that differ in Y alone. Series go by alpha_s as typed, then by the other axes in
/// the order of their names. Points go by series, then by Y, and the added ones come last.
struct Config {
  std::vector<input::Axis> axes;  ///< in the order of the table of keys

  /// Each series' number among all combinations of the axes' values. Combinations that differ only in a key
  /// that does not apply to them are one series.
  std::vector<std::size_t> combinations;

  std::vector<double> Y;        ///< rising
  std::vector<double> Y_edges;  ///< of bins, if `Y` holds their middles
  std::uint64_t seed = 1;
  std::uint64_t chains = 64;
  std::optional<double> precision;
  std::optional<double> intercept_precision;
  std::uint64_t max_chains = 0;  ///< equal to `chains` without either precision
  PointSpec common;              ///< the keys that cannot be scanned
  std::optional<FitRange> fit_Y;
  std::string file;
  std::vector<AddedPoint> added;  ///< no key sets them: a run does, and stores them with its input
  std::map<std::string, TabulatedSet> partons;  ///< by the values of collider.pdf; stored likewise

  std::size_t series_count() const { return combinations.size(); }
  std::size_t typed_count() const { return series_count() * Y.size(); }
  std::size_t point_count() const { return typed_count() + added.size(); }
  bool is_added(std::size_t point) const { return point >= typed_count(); }
  std::size_t series_of(std::size_t point) const;
  double Y_of(std::size_t point) const;

  /// Of the point's bin of Y, or 0. Two points of a series are one if they agree in Y and in this.
  double width_of(std::size_t point) const;

  /// What scan.precision asks of the point: nothing, if it was added or its cross section is zero.
  std::optional<double> precision_of(std::size_t point) const;

  /// Its Y is the longest. A key that does not apply to the series keeps its default.
  PointSpec series(std::size_t index) const;
  PointSpec point(std::size_t index) const;
  PointSpec added_point(const AddedPoint& added_one) const;

  /// The trials of one chain. Those of an added point grow with the chain's number.
  std::uint64_t samples(std::size_t point, std::uint64_t chain) const;

  /// The trials of a point's first `count` chains.
  double trials(std::size_t point, std::uint64_t count) const;

  /// The trials that `max_chains` allows to every point, typed or added.
  double most_trials() const;

  /// Null if the key applies to no series.
  const input::Axis* axis(std::string_view key) const;
  const input::Value& value(const input::Axis& of, std::size_t series) const;

  bool operator==(const Config&) const = default;
};

}  // namespace bfkl
