#include "support/reference.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace bfkl::test {
namespace {

std::vector<std::string> split_cells(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream text(line);
  for (std::string cell; std::getline(text, cell, ',');) cells.push_back(cell);
  return cells;
}

}  // namespace

Model ReferenceRow::model() const {
  const auto says = [&](const char* column, const char* word) {
    return has(column) && cells.at(column) == word;
  };
  Model model;
  if (says("alpha_s", "running")) {
    model.alpha_s.reset();
  } else {
    model.alpha_s = (*this)["alpha_s"];
  }
  if (says("scheme", "local")) model.running.scheme = Scheme::local;
  if (says("constraint", "collinear")) model.constraint = Constraint::collinear;
  if (says("kernel", "nll")) model.kernel = KernelKind::nll;
  if (says("kernel", "nll_resummed")) model.kernel = KernelKind::nll_resummed;
  if (has("n_f")) model.running.n_f = static_cast<int>((*this)["n_f"]);
  if (has("mu")) model.mu = (*this)["mu"];
  if (has("q_a")) model.q_a = (*this)["q_a"];
  if (has("q_b")) model.q_b = (*this)["q_b"];
  if (has("dy_min")) model.dy_min = (*this)["dy_min"];
  return model;
}

std::vector<ReferenceRow> reference_rows(const std::string& name) {
  std::ifstream file(BFKL_TESTS_DIR "/reference/" + name);
  std::string line;
  std::getline(file, line);
  const std::vector<std::string> columns = split_cells(line);
  std::vector<ReferenceRow> rows;
  while (std::getline(file, line)) {
    ReferenceRow& row = rows.emplace_back(ReferenceRow{line, {}});
    const std::vector<std::string> cells = split_cells(line);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].empty()) row.cells[columns.at(i)] = cells[i];
    }
  }
  if (rows.empty()) throw std::runtime_error("no reference values in " + name);
  return rows;
}

}  // namespace bfkl::test
