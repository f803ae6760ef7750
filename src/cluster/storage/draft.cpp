#include "cluster/storage/draft.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>
#include <vector>

#include "cluster/storage/layout.hpp"
#include "cluster/storage/output.hpp"
#include "cluster/storage/result_file.hpp"
#include "cluster/storage/stored_partons.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/summary/points_table.hpp"

namespace bfkl {
namespace {

std::string bound_units(const Catalog& catalog) {
  std::string units = weight_units(catalog.spec(0));
  for (const CatalogSeries& series : catalog.series) {
    if (weight_units(catalog.spec(series.first_point)) != units) return "those of each point's cross section";
  }
  return units;
}

void create_chain_columns(hid_t file, const Extent& extent, const std::string& units) {
  h5::create_group(file, "tasks");
  h5::create_group(file, "ladders");
  for (const h5::Column& of_tasks : task_columns(units)) {
    h5::create_dataset(file, of_tasks, extent.tasks);
  }
  h5::create_dataset(file, column::algorithm, extent.tasks);
  h5::create_dataset(file, column::tallies, extent.tallies);
  for (const h5::Column& of_ladders : {column::ladder_point, column::ladder_task, column::weight}) {
    h5::create_dataset(file, of_ladders, extent.ladders);
  }
  const std::uint64_t zero = 0;
  h5::Handle offset = h5::create_dataset(file, column::offset, extent.ladders + 1);
  h5::write_rows(offset, h5::Type::integer, 0, 1, &zero);
  offset.close();
  for (const h5::Column& of_propagators : {column::dy, column::qx, column::qy}) {
    h5::create_dataset(file, of_propagators, extent.propagators);
  }
}

/// Those of all points.
void create_event_columns(hid_t file, const Catalog& catalog, std::uint64_t rows) {
  std::set<std::string> created;
  for (const CatalogSeries& series : catalog.series) {
    for (const EventField& field : event_format(catalog.spec(series.first_point)).columns()) {
      if (created.empty()) h5::create_group(file, "events");
      if (created.insert(field.name).second) h5::create_dataset(file, event_column(field), rows);
    }
  }
}

void write_inputs(hid_t file, const std::vector<Config>& inputs, InputUse use) {
  std::vector<std::string> texts;
  texts.reserve(inputs.size());
  for (const Config& input : inputs) texts.push_back(stored_input(input, use));
  h5::Handle dataset = h5::write_texts(file, {"inputs", h5::Type::text, "1", "each run's input as TOML"},
                                       {texts.begin(), texts.end()});
  h5::write_attribute(dataset, "checksum", chained_checksum({texts.begin(), texts.end()}));
  dataset.close();
}

void write_point_column(hid_t file, const PointColumn& column) {
  constexpr std::array types{h5::Type::real, h5::Type::integer, h5::Type::boolean, h5::Type::text};
  const h5::Column stored{"points/" + column.name, types.at(column.cells.index()), column.units,
                          column.description};
  h5::Handle dataset;
  std::vector<std::string_view> parts{column.name};
  const auto write = [&]<class Cell>(const std::vector<Cell>& cells) {
    if constexpr (std::is_same_v<Cell, std::string>) {
      dataset = h5::write_texts(file, stored, {cells.begin(), cells.end()});
      parts.insert(parts.end(), cells.begin(), cells.end());
    } else {
      dataset = h5::create_dataset(file, stored, cells.size());
      h5::write_rows(dataset, stored.type, 0, cells.size(), cells.data());
      parts.emplace_back(reinterpret_cast<const char*>(cells.data()), cells.size() * sizeof(Cell));
    }
  };
  std::visit(write, column.cells);
  h5::write_attribute(dataset, "checksum", chained_checksum(parts));
  dataset.close();
}

}  // namespace

template <class Write>
void Draft::write(const Write& contents, bool is_new) try {
  h5::Handle file = is_new ? h5::create_file(path()) : h5::open_file(path(), true);
  contents(file);
  file.close();
} catch (const h5::Error& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", workspace_.output().string(), error.what()));
}

Draft::Draft(const Workspace& workspace, InputUse use)
    : workspace_(workspace), file_(workspace.new_draft()), use_(use) {
  const auto label = [&](hid_t file) {
    h5::write_attribute(file, "format", format_name);
    h5::write_attribute(file, "version", format_version);
    h5::write_attribute(file, "kind", use == InputUse::solving ? "solver" : "monte_carlo");
  };
  write(label, true);
}

Draft::Draft(const Workspace& workspace) : Draft(workspace, InputUse::solving) {}

Draft::Draft(const Workspace& workspace, const Catalog& catalog, const Arithmetic& arithmetic)
    : Draft(workspace, InputUse::sampling) {
  const Extent extent = extent_of(catalog.pieces);
  write([&](hid_t file) {
    h5::write_attribute(file, "algorithm_version",
                        std::int64_t{std::ranges::max(catalog.pieces, {}, &Piece::algorithm).algorithm});
    h5::write_attribute(file, "fused_multiply_add", arithmetic.fused_multiply_add);
    create_chain_columns(file, extent, bound_units(catalog));
    create_event_columns(file, catalog, extent.ladders);
  });
  try {
    File(path(), File::Mode::update).reserve();
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(),
                            fmt::format("cannot write {}, which needs {}", workspace_.output().string(),
                                        format_bytes(static_cast<double>(extent.bytes()))));
  }
}

void Draft::write_tables(const Catalog& catalog, const Summary& summary) {
  std::vector<PointSpec> specs(catalog.points.size());
  for (std::size_t point = 0; point < specs.size(); ++point) specs[point] = catalog.spec(point);
  write([&](hid_t file) {
    write_inputs(file, catalog.inputs, use_);
    write_partons(file, catalog.inputs);
    h5::create_group(file, "points");
    for_each_point_column(specs, summary,
                          [&](const PointColumn& column) { write_point_column(file, column); });
  });
}

std::string Draft::publish(std::string json) {
  // The text may have a gigabyte, and is copied when it is written and when it is read back.
  malloc_trim(0);
  write([&](hid_t file) {
    h5::Handle dataset =
        h5::write_texts(file, {"summary", h5::Type::text, "1", "the summary as JSON"}, {json}, true);
    h5::write_attribute(dataset, "checksum", chained_checksum({json}));
    std::string().swap(json);
    dataset.close();
  });
  try {
    json = read_summary_json(path());
    check_points_table(path());
  } catch (const UnreadableFile&) {
    throw std::runtime_error(
        fmt::format("cannot write {}: its summary does not read back", workspace_.output().string()));
  }
  inherit_access(path(), workspace_.mark(Workspace::Mark::replaced));
  replace_file(path(), workspace_.output());
  return json;
}

}  // namespace bfkl
