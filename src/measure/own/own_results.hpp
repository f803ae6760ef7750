// The means and histograms that a user's observable declares. They are stored with a run, so its results are
// read without its code.
#pragma once

#include <cstddef>
#include <deque>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "measure/results/result_table.hpp"

namespace bfkl {

/// The user's observable is at fault.
class OwnObservableError : public std::runtime_error {
 public:
  explicit OwnObservableError(const std::string& what_it_does)
      : std::runtime_error("the observable " + what_it_does) {}
};

struct OwnResult {
  std::string name;
  std::string description;
  std::string units;          ///< of the value that is filled in
  std::vector<double> edges;  ///< none for a mean

  bool is_mean() const { return edges.empty(); }
  bool operator==(const OwnResult&) const = default;
};

/// A *cell* is a mean, or one bin of a histogram. Cells are numbered in the order of declaration.
class OwnResults {
 public:
  /// Throws OwnObservableError for a bad name, text or edge, and for no results or too many.
  explicit OwnResults(std::vector<OwnResult> results);
  OwnResults(const OwnResults&) = delete;
  OwnResults& operator=(const OwnResults&) = delete;

  const std::vector<OwnResult>& declared() const { return declared_; }
  std::size_t first_cell(std::size_t result) const { return first_cells_[result]; }
  std::size_t cells() const { return first_cells_.back(); }

  /// For a point's table of results, one for each of `declared`.
  std::span<const Result> table_rows() const { return rows_; }

 private:
  std::vector<OwnResult> declared_;
  std::vector<std::size_t> first_cells_{0};
  std::deque<std::string> texts_;  ///< which `rows_` point into
  std::vector<Result> rows_;
};

}  // namespace bfkl
