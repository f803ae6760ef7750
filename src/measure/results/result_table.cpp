#include "measure/results/result_table.hpp"

#include <algorithm>
#include <array>

#include "core/assert.hpp"

namespace bfkl {
namespace {

ResultValue null_of(ResultKind kind) {
  static const auto nulls = []<std::size_t... index>(std::index_sequence<index...>) {
    return std::array{ResultValue(std::in_place_index<index>)...};
  }
  (std::make_index_sequence<std::variant_size_v<ResultValue>>());
  return nulls.at(static_cast<std::size_t>(kind));
}

}  // namespace

std::string column_of(const Result& result) {
  std::string column(result.column.empty() ? result.name : result.column);
  std::ranges::replace(column, '.', '_');
  return column;
}

void ResultTable::declare(std::span<const Result> results, std::shared_ptr<const void> owner) {
  if (owner) owners_.push_back(std::move(owner));
  for (const Result& result : results) entries_.push_back({&result, null_of(result.kind)});
}

void ResultTable::clear_values(std::initializer_list<std::string_view> except) {
  for (Entry& entry : entries_) {
    if (std::ranges::find(except, entry.result->name) == except.end())
      entry.value = null_of(entry.result->kind);
  }
  reasons_.clear();
}

void ResultTable::withhold(std::string_view reason, const std::function<bool(std::string_view)>& meant) {
  for (Entry& entry : entries_) {
    if (!meant(entry.result->name)) continue;
    std::span<MaybeEstimate> estimates;
    if (auto* estimate = std::get_if<MaybeEstimate>(&entry.value)) estimates = {estimate, 1};
    if (auto* curve = std::get_if<Curve>(&entry.value)) estimates = *curve;
    if (auto* histogram = std::get_if<Histogram>(&entry.value)) estimates = histogram->density;
    if (auto* rows = std::get_if<std::vector<ResultTable>>(&entry.value)) {
      for (ResultTable& row : *rows) row.withhold(reason, meant);
    }
    for (MaybeEstimate& estimate : estimates) {
      if (estimate) reasons_[entry.result] = reason;
      estimate.reset();
    }
  }
}

std::string_view ResultTable::reason(std::string_view name) const {
  const auto found = reasons_.find(entry(name).result);
  return found == reasons_.end() ? "" : found->second;
}

std::size_t ResultTable::index_of(std::string_view name) const {
  const auto found = std::ranges::find(entries_, name, [](const Entry& entry) { return entry.result->name; });
  BFKL_ASSERT(found != entries_.end());
  return static_cast<std::size_t>(found - entries_.begin());
}

}  // namespace bfkl
