// The jets of many ladders at once, column by column.
#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "bfkl/jets.hpp"
#include "python/bindings.hpp"

namespace bfkl {
namespace {

/// Ladder j has the gluons offset[j] .. offset[j+1] - 1, and the jets come back in the same way.
py::tuple chunk_jets(const py::buffer& gluon_offset, const py::buffer& gluon_y, const py::buffer& gluon_kx,
                     const py::buffer& gluon_ky, double radius, double pt_min) {
  const std::array buffers{gluon_offset.request(), gluon_y.request(), gluon_kx.request(), gluon_ky.request()};
  const auto offset = numbers_in<const std::int64_t>(buffers[0]);
  const auto y = numbers_in<const double>(buffers[1]);
  const auto kx = numbers_in<const double>(buffers[2]);
  const auto ky = numbers_in<const double>(buffers[3]);
  // A user may have made the chunk.
  if (offset.empty() || offset.front() != 0 || !std::ranges::is_sorted(offset) ||
      std::cmp_not_equal(offset.back(), y.size()) || kx.size() != y.size() || ky.size() != y.size()) {
    throw std::invalid_argument("the offsets of these ladders do not fit their columns");
  }
  std::vector<std::int64_t> jet_offset{0};
  std::vector<double> jet_y, jet_pt, jet_px, jet_py;
  {
    const py::gil_scoped_release released;
    std::vector<Gluon> ladder;
    std::vector<Jet> jets;
    std::size_t next = 0;
    for (const std::int64_t end : offset.subspan(1)) {
      for (ladder.clear(); std::cmp_less(next, end); ++next) ladder.push_back({y[next], kx[next], ky[next]});
      find_jets(ladder, {radius, pt_min}, jets);
      for (const Jet& jet : jets) {
        jet_y.push_back(jet.y);
        jet_pt.push_back(jet.pt);
        jet_px.push_back(jet.px);
        jet_py.push_back(jet.py);
      }
      jet_offset.push_back(std::ssize(jet_y));
    }
  }
  return py::make_tuple(copy_of(jet_offset), copy_of(jet_y), copy_of(jet_pt), copy_of(jet_px),
                        copy_of(jet_py));
}

}  // namespace

void bind_jets(py::module_& module) {
  module.def("fastjet_banner", &fastjet_banner);
  module.def("find_jets", &chunk_jets);
}

}  // namespace bfkl
