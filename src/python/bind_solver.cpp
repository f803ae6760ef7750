#include "python/bind_solver.hpp"

#include <pybind11/stl.h>

#include <string>
#include <variant>
#include <vector>

#include "scan/input/reader.hpp"
#include "scan/summary/points_table.hpp"
#include "scan/summary/solve.hpp"
#include "scan/summary/summary_json.hpp"

namespace bfkl {
namespace {

/// The summary's JSON, the input with its defaults, and the columns that a file's /points would have.
pybind11::tuple solve_text(const std::string& text, const std::string& name) {
  const Config config = parse_input(text, name, {}, InputUse::solving);
  const Solution solution = [&] {
    const pybind11::gil_scoped_release released;
    return solve(config);
  }();
  pybind11::dict columns;
  for_each_point_column(solution.specs, solution.summary, [&](const PointColumn& column) {
    const auto* truths = std::get_if<std::vector<PointColumn::Truth>>(&column.cells);
    columns[column.name.c_str()] = truths != nullptr
                                       ? pybind11::cast(std::vector<bool>(truths->begin(), truths->end()))
                                       : pybind11::cast(column.cells);
  });
  return pybind11::make_tuple(summary_json(solution.summary, ""), resolved_toml(config, InputUse::solving),
                              columns);
}

}  // namespace

void bind_solver(pybind11::module_& module) {
  module.def("solve", &solve_text);
}

}  // namespace bfkl
