// The reader of tables, for Python.
#include "python/bindings.hpp"
#include "scan/input/table.hpp"

namespace bfkl {

void bind_tables(py::module_& module) {
  using input::Table;
  using py::arg;
  const auto lines = [](const Table& table) {
    std::vector<std::size_t> found;
    found.reserve(table.rows.size());
    for (const Table::Row& row : table.rows) found.push_back(row.line);
    return found;
  };
  const auto texts = [](const Table& table, std::size_t column) {
    std::vector<std::string> found;
    found.reserve(table.rows.size());
    for (const Table::Row& row : table.rows) found.push_back(row.cells.at(column));
    return found;
  };
  const auto numbers = [](const Table& table, std::size_t column, bool optional,
                          std::optional<std::size_t> percent_of) {
    return table.numbers(column, {optional, percent_of});
  };
  py::class_<Table>(module, "Table")
      .def_readonly("notes", &Table::notes)
      .def_readonly("header", &Table::header)
      .def_readonly("header_line", &Table::header_line)
      .def_property_readonly("width", [](const Table& table) { return table.rows.front().cells.size(); })
      .def_property_readonly("lines", lines)
      .def("column", &Table::column)
      .def("texts", texts)
      .def("numbers", numbers, arg("column"), arg("optional") = false, arg("percent_of") = py::none());
  module.def("parse_tables", &input::parse_tables);
}

}  // namespace bfkl
