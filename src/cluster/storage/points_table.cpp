#include "cluster/storage/points_table.hpp"

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "cluster/storage/layout.hpp"

namespace bfkl {
namespace {

using MaybeReal = std::optional<double>;

struct PointRow {
  PointSpec spec;
  const PointSummary& results;
};
using Row = const PointRow&;

class PointsTable {
 public:
  template <class Value>
  using Cell = std::function<Value(Row)>;

  PointsTable(hid_t file, const Catalog& catalog, const Summary& summary) : file_(file) {
    h5::create_group(file, "points");
    for (std::size_t i = 0; i < summary.points.size(); ++i)
      rows_.push_back({catalog.spec(i), summary.points[i]});
  }

  template <class Value>
  void add(const h5::Column& column, const Cell<Value>& cell) const {
    std::vector<Value> values;
    values.reserve(rows_.size());
    for (Row row : rows_) values.push_back(cell(row));
    h5::Handle dataset = h5::create_dataset(
        file_, {"points/" + column.path, column.type, column.units, column.description}, values.size());
    h5::write_rows(dataset, column.type, 0, values.size(), values.data());
    dataset.close();
  }

  void real(const std::string& name, const std::string& units, const std::string& description,
            const Cell<MaybeReal>& cell) const {
    add<double>({name, h5::Type::real, units, description},
                [&](Row row) { return cell(row).value_or(std::numeric_limits<double>::quiet_NaN()); });
  }

  void count(const char* name, const char* description, const Cell<std::uint64_t>& cell) const {
    add({name, h5::Type::integer, "1", description}, cell);
  }

  void text(const char* name, const char* description, const Cell<const char*>& cell) const {
    add({name, h5::Type::text, "1", description}, cell);
  }

  void estimate(const std::string& name, const std::string& units, const Cell<MaybeEstimate>& cell) const {
    const auto part = [&](double Estimate::*member) {
      return [&cell, member](Row row) {
        const MaybeEstimate found = cell(row);
        return found ? MaybeReal((*found).*member) : std::nullopt;
      };
    };
    real(name, units, "estimate; NaN where there is none", part(&Estimate::value));
    real(name + "_error", units, "one standard deviation of " + name, part(&Estimate::error));
  }

  void estimate(const char* name, MaybeEstimate PointSummary::*member) const {
    estimate(name, "1", [=](Row row) { return row.results.*member; });
  }

  template <class Group>
  void estimate(const char* name, std::optional<Group> PointSummary::*group, MaybeEstimate Group::*member,
                const std::string& units = "1") const {
    estimate(name, units, [=](Row row) { return (row.results.*group).value_or(Group{}).*member; });
  }

 private:
  hid_t file_;
  std::vector<PointRow> rows_;
};

MaybeReal only_if(bool applies, double value) {
  return applies ? MaybeReal(value) : std::nullopt;
}

void add_coupling(const PointsTable& table) {
  const auto runs = [](Row row) { return !row.spec.model.alpha_s; };
  table.real("alpha_s", "1", "fixed coupling; NaN if running",
             [](Row row) { return row.spec.model.alpha_s; });
  table.add<std::int8_t>({"running", h5::Type::boolean, "1", "whether the coupling runs"}, runs);
  table.real("lambda", "GeV", "model.running.lambda",
             [&](Row row) { return only_if(runs(row), row.spec.model.running.lambda); });
  table.real("a", "1", "model.running.a",
             [&](Row row) { return only_if(runs(row), row.spec.model.running.a); });
  table.real("n_f", "1", "model.running.n_f",
             [&](Row row) { return only_if(runs(row), row.spec.model.running.n_f); });
  table.text("scheme", "model.running.scheme", [&](Row row) {
    if (!runs(row)) return "";
    return row.spec.model.running.scheme == Scheme::paper ? "paper" : "local";
  });
}

void add_model(const PointsTable& table, const Model& model) {
  const auto constant = [&](const char* name, const char* units, const char* description, MaybeReal value) {
    table.real(name, units, description, [=](Row) { return value; });
  };
  const DijetCuts cuts = model.dijet.value_or(DijetCuts{});
  const bool dijet = model.dijet.has_value();
  table.real("Y", "1", "rapidity span", [](Row row) { return row.spec.Y; });
  constant("mu", "GeV", "gluon mass", model.mu);
  constant("q_a", "GeV", "first momentum", only_if(!dijet, model.q_a));
  constant("q_b", "GeV", "last momentum", only_if(!dijet, model.q_b));
  constant("dy_min", "1", "least rapidity interval", model.dy_min);
  constant("k_min", "GeV", "least momentum of the jet at y = 0", only_if(dijet, cuts.k_min));
  constant("k_min_b", "GeV", "least momentum of the jet at y = Y", only_if(dijet, cuts.k_min_b));
  constant("k_max", "GeV", "greatest momentum of both jets", cuts.k_max);
  table.text("constraint", "model.constraint",
             [&](Row) { return model.constraint == Constraint::none ? "none" : "collinear"; });
  table.text("process", "process.kind", [&](Row) { return dijet ? "dijet" : "ladder"; });
}

void add_statistics(const PointsTable& table, const std::string& bound_units) {
  const auto acceptance = [](Row row) { return row.results.acceptance.value_or(AcceptanceSummary{}); };
  table.count("chains", "merged chains", [](Row row) { return row.results.chains; });
  table.count("accepted", "von Neumann acceptances", [&](Row row) { return acceptance(row).accepted; });
  table.count("total", "von Neumann trials", [&](Row row) { return acceptance(row).total; });
  table.real("bound", bound_units, "von Neumann bound", [&](Row row) { return acceptance(row).bound; });
  table.real("effective_ladders", "1", "the worth of the sample in independent, unweighted ladders",
             [](Row row) { return row.results.effective_ladders; });
  table.real("multiplicity_sd", "1", "standard deviation of the number of rungs",
             [](Row row) { return row.results.multiplicity_sd; });
}

void add_estimates(const PointsTable& table, const std::string& sigma_units) {
  using P = PointSummary;
  table.estimate("green", "GeV^-2", [](Row row) { return row.results.green; });
  table.estimate("acceptance_sigma", &P::acceptance, &AcceptanceSummary::sigma, sigma_units);
  table.estimate("ratio_to_born", &P::ratio_to_born);
  table.estimate("sigma", &P::sigma);
  table.estimate("mean_ladder_sigma", &P::mean_ladder_sigma);
  table.estimate("slope", &P::slope);
  table.estimate("multiplicity", &P::multiplicity);
  table.estimate("cos_phi", &P::cos_phi);
  table.estimate("cos_2phi", &P::cos_2phi);
  table.estimate("cos_3phi", &P::cos_3phi);
  table.estimate("cos_2phi_over_cos_phi", &P::cos_2phi_over_cos_phi);
  table.estimate("cos_3phi_over_cos_phi", &P::cos_3phi_over_cos_phi);
  table.estimate("cos_3phi_over_cos_2phi", &P::cos_3phi_over_cos_2phi);
  table.estimate("diffusion_slope", &P::fits, &ProfileFits::diffusion_slope);
  table.estimate("diffusion_offset", &P::fits, &ProfileFits::diffusion_offset);
  table.estimate("c0", &P::fits, &ProfileFits::c0);
  table.estimate("c1", &P::fits, &ProfileFits::c1);
  table.estimate("jet_multiplicity", &P::jets, &JetSummary::multiplicity);
  table.estimate("jet_mean_gap", &P::jets, &JetSummary::mean_gap);
  table.estimate("jet_gap_fraction", &P::jets, &JetSummary::gap_fraction);
}

}  // namespace

void write_points_table(hid_t file, const Catalog& catalog, const Summary& summary) {
  const PointsTable table(file, catalog, summary);
  const PointSpec common = catalog.spec(0);
  add_coupling(table);
  add_model(table, common.model);
  table.text("method", "exact, paper or solver", [&](Row) { return summary.method.c_str(); });
  table.real("q_max", "GeV", "cut of method paper", [&](Row) { return summary.q_max; });
  add_statistics(table, weight_units(common));
  add_estimates(table, weight_units(common));
}

}  // namespace bfkl
