#include "python/chunk_jets.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace bfkl {

JetColumns chunk_jets(const GluonColumns& gluons, const JetSettings& settings) {
  const auto& [offset, y, kx, ky] = gluons;
  if (offset.empty() || offset.front() != 0 || !std::ranges::is_sorted(offset) ||
      std::cmp_not_equal(offset.back(), y.size()) || kx.size() != y.size() || ky.size() != y.size()) {
    throw std::invalid_argument("the offsets of these ladders do not fit their columns");
  }
  JetColumns columns;
  std::vector<Gluon> ladder;
  std::vector<Jet> jets;
  std::size_t next = 0;
  for (const std::int64_t end : offset.subspan(1)) {
    for (ladder.clear(); std::cmp_less(next, end); ++next) ladder.push_back({y[next], kx[next], ky[next]});
    find_jets(ladder, settings, jets);
    for (const Jet& jet : jets) {
      columns.y.push_back(jet.y);
      columns.pt.push_back(jet.pt);
      columns.px.push_back(jet.px);
      columns.py.push_back(jet.py);
    }
    columns.offset.push_back(static_cast<std::int64_t>(columns.y.size()));
  }
  return columns;
}

}  // namespace bfkl
