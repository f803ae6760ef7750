// The solver, for Python.
#include <string>
#include <variant>
#include <vector>

#include "python/bindings.hpp"
#include "scan/input/reader.hpp"
#include "scan/summary/points_table.hpp"
#include "scan/summary/solve.hpp"
#include "scan/summary/summary_json.hpp"

namespace bfkl {
namespace {

/// The summary's JSON, the input with its defaults, and the columns that a file's /points would have.
py::tuple solve_text(const std::string& text, const std::string& name) {
  const Config config = parse_input(text, name, {}, InputUse::solving);
  const Solution solution = [&] {
    const py::gil_scoped_release released;
    return solve(config);
  }();
  py::dict columns;
  for_each_point_column(solution.specs, solution.summary, [&](const PointColumn& column) {
    const auto* truths = std::get_if<std::vector<PointColumn::Truth>>(&column.cells);
    columns[column.name.c_str()] = truths != nullptr
                                       ? py::cast(std::vector<bool>(truths->begin(), truths->end()))
                                       : py::cast(column.cells);
  });
  return py::make_tuple(summary_json(solution.summary, ""), resolved_toml(config, InputUse::solving),
                        columns);
}

}  // namespace

void bind_solver(py::module_& module) {
  module.def("solve", &solve_text);
}

}  // namespace bfkl
