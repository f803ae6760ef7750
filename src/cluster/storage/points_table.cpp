#include "cluster/storage/points_table.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "cluster/storage/layout.hpp"
#include "physics/ends.hpp"
#include "scan/input/words.hpp"
#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

using MaybeReal = std::optional<double>;

struct PointRow {
  PointSpec spec;
  const PointSummary& point;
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
    std::vector<std::string_view> parts{column.path};
    if constexpr (std::is_same_v<Value, const char*>) {
      parts.insert(parts.end(), values.begin(), values.end());
    } else {
      parts.emplace_back(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value));
    }
    h5::write_attribute(dataset, "checksum", chained_checksum(parts));
    dataset.close();
  }

  void real(const std::string& name, const std::string& units, const std::string& description,
            const Cell<MaybeReal>& cell) const {
    add<double>({name, h5::Type::real, units, description},
                [&](Row row) { return cell(row).value_or(std::numeric_limits<double>::quiet_NaN()); });
  }

  void text(const std::string& name, const std::string& description, const Cell<std::string>& cell) const {
    std::deque<std::string> texts;  // which keeps each where it is
    add<const char*>({name, h5::Type::text, "1", description},
                     [&](Row row) { return texts.emplace_back(cell(row)).c_str(); });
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
  const auto leading = [](Row row) { return row.spec.model.kernel == KernelKind::ll; };
  table.real("alpha_s", "1", "fixed coupling; NaN if running, or that of the parton densities",
             [](Row row) { return row.point.alpha_from_pdf ? std::nullopt : row.spec.model.alpha_s; });
  table.add<std::int8_t>(
      {"alpha_from_pdf", h5::Type::boolean, "1", "whether the coupling is that of the parton densities"},
      [](Row row) { return row.point.alpha_from_pdf; });
  table.add<std::int8_t>({"running", h5::Type::boolean, "1", "whether the coupling runs"}, runs);
  table.real("lambda", "GeV", "model.running.lambda",
             [&](Row row) { return only_if(runs(row), row.spec.model.running.lambda); });
  table.real("a", "1", "model.running.a",
             [&](Row row) { return only_if(runs(row), row.spec.model.running.a); });
  table.real("n_f", "1", "model.n_f",
             [&](Row row) { return only_if(runs(row) || !leading(row), row.spec.model.running.n_f); });
  table.text("scheme", "model.running.scheme", [&](Row row) {
    return runs(row) && leading(row) ? scheme_text(row.spec.model.running.scheme) : "";
  });
}

void add_model(const PointsTable& table) {
  table.real("Y", "1", "rapidity span", [](Row row) { return row.spec.Y; });
  table.real("mu", "GeV", "gluon mass", [](Row row) { return row.spec.model.mu; });
  table.real("dy_min", "1", "least rapidity interval", [](Row row) { return row.spec.model.dy_min; });
  table.text("constraint", "model.constraint",
             [](Row row) { return input::word_for(input::constraint_words, row.spec.model.constraint); });
  table.text("kernel", "model.kernel",
             [](Row row) { return input::word_for(input::kernel_words, row.spec.model.kernel); });
}

void add_impact_factor(const PointsTable& table, const std::string& end,
                       ImpactFactor ImpactFactors::*factor) {
  const auto photon = [&](Row row) {
    const std::optional<ImpactFactors>& impact = row.spec.model.impact;
    return impact ? std::get_if<VirtualPhoton>(&(*impact.*factor)) : nullptr;
  };
  table.text("impact_" + end, "photon T, photon L or table", [&](Row row) {
    if (!photon(row)) return row.spec.model.impact ? "table" : "";
    return photon(row)->polarisation == Polarisation::transverse ? "photon T" : "photon L";
  });
  table.real("impact_" + end + "_Q", "GeV", "process." + end + ".Q",
             [&](Row row) { return photon(row) ? MaybeReal(photon(row)->Q) : std::nullopt; });
}

void add_ends(const PointsTable& table) {
  const auto fixed = [](Row row, double q) { return only_if(!ends_of(row.spec.model).are_free(), q); };
  const auto cut = [](auto DijetCuts::*member) {
    return [member](Row row) {
      return row.spec.model.dijet ? MaybeReal(*row.spec.model.dijet.*member) : std::nullopt;
    };
  };
  table.text("process", "process.kind", [](Row row) { return std::string(ends_of(row.spec.model).kind); });
  table.real("q_a", "GeV", "first momentum", [&](Row row) { return fixed(row, row.spec.model.q_a); });
  table.real("q_b", "GeV", "last momentum", [&](Row row) { return fixed(row, row.spec.model.q_b); });
  table.real("k_min", "GeV", "least momentum of the jet at y = 0", cut(&DijetCuts::k_min));
  table.real("k_min_b", "GeV", "least momentum of the jet at y = Y", cut(&DijetCuts::k_min_b));
  table.real("k_max", "GeV", "greatest momentum of both jets", cut(&DijetCuts::k_max));
  add_impact_factor(table, "a", &ImpactFactors::a);
  add_impact_factor(table, "b", &ImpactFactors::b);
}

void add_collider(const PointsTable& table) {
  const auto real = [&](const std::string& key, const char* units, double (*of)(const Collider&)) {
    table.real(key, units, "collider." + key,
               [=](Row row) { return row.spec.collider ? MaybeReal(of(*row.spec.collider)) : std::nullopt; });
  };
  const auto text = [&](const std::string& key, std::string (*of)(const Collider&)) {
    table.text(key, "collider." + key,
               [=](Row row) { return row.spec.collider ? of(*row.spec.collider) : ""; });
  };
  real("sqrt_s", "GeV", [](const Collider& collider) { return collider.sqrt_s; });
  real("y_max", "1", [](const Collider& collider) { return collider.y_max; });
  real("xi_r", "1", [](const Collider& collider) { return collider.scales.xi_r; });
  real("xi_f", "1", [](const Collider& collider) { return collider.scales.xi_f; });
  text("beams", [](const Collider& collider) { return input::word_for(input::beam_words, collider.beams); });
  text("pdf", [](const Collider& collider) { return collider.pdf; });
  text("energy",
       [](const Collider& collider) { return input::word_for(input::energy_words, collider.energy); });
}

/// A scalar has a column, and an estimate's error another. Curves are only in the JSON summary.
void add_result(const PointsTable& table, const Result& result, const std::string& units) {
  std::string column(result.column.empty() ? result.name : result.column);
  std::ranges::replace(column, '.', '_');
  const std::string description(result.description);
  if (result.kind == ResultKind::estimate) {
    const auto part = [&](double Estimate::*member) {
      return [&result, member](Row row) {
        const MaybeEstimate& found = row.point.estimate(result.name);
        return found ? MaybeReal(*found.*member) : std::nullopt;
      };
    };
    table.real(column, units, description, part(&Estimate::value));
    table.real(column + "_error", units, "one standard deviation of " + column, part(&Estimate::error));
  } else if (result.kind == ResultKind::number) {
    table.real(column, units, description, [&](Row row) { return row.point.number(result.name); });
  } else if (result.kind == ResultKind::flag) {
    table.real(column, units, description + ": 1, 0 or NaN",
               [&](Row row) { return MaybeReal(row.point.flag(result.name)); });
  } else if (result.kind == ResultKind::count) {
    table.add<std::uint64_t>({column, h5::Type::integer, units, description},
                             [&](Row row) { return row.point.count(result.name).value_or(0); });
  }
}

}  // namespace

void write_points_table(hid_t file, const Catalog& catalog, const Summary& summary) {
  const PointsTable table(file, catalog, summary);
  add_coupling(table);
  add_model(table);
  add_ends(table);
  add_collider(table);
  table.text("method", "exact, paper or solver", [&](Row) { return summary.method; });
  table.real("q_max", "GeV", "cut of method paper",
             [&](Row row) { return only_if(summary.method == "paper", row.spec.q_max); });
  table.text("settings", "the scanned keys but alpha_s and Y",
             [](Row row) { return settings_text(row.point.settings); });
  table.add<std::int8_t>(
      {"added", h5::Type::boolean, "1", "whether the run added the point for the intercept"},
      [](Row row) { return row.point.added; });
  table.add<std::uint64_t>({"chains", h5::Type::integer, "1", "merged chains"},
                           [](Row row) { return row.point.chains; });
  for (const auto& [result, value] : summary.points.at(0).entries())
    add_result(table, *result, std::string(common_units(*result, summary.points)));
}

}  // namespace bfkl
