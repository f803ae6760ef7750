// The module bfkl._binding, which tools/src/bfkl/generator.py and jets.py wrap.
#include <array>
#include <cstring>
#include <memory>
#include <span>

#include "core/assert.hpp"
#include "physics/member_weights.hpp"
#include "physics/parton_tables.hpp"
#include "processes/list.hpp"
#include "python/bindings.hpp"
#include "python/ladder_stream.hpp"
#include "scan/input/lhapdf.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

py::tuple saved(const LadderStream::Position& position) {
  const auto& [checkpoint, checkpoint_batches, batches, next_ladder, taken] = position;
  return py::make_tuple(algorithm_version, copy_of(std::span(&checkpoint.totals, 1)), checkpoint.tallies,
                        std::array{checkpoint_batches, batches, next_ladder, taken});
}

LadderStream::Position restored(const py::tuple& fields) {
  if (fields.empty()) return {};
  const auto totals = fields[1].cast<std::string>();
  if (fields[0].cast<int>() > algorithm_version || totals.size() != sizeof(ChainTotals))
    throw InputError("this generator was pickled by a later version of bfkl");
  ChainState checkpoint{{}, fields[2].cast<std::vector<double>>()};
  std::memcpy(static_cast<void*>(&checkpoint.totals), totals.data(), totals.size());
  const auto counts = fields[3].cast<std::array<std::uint64_t, 4>>();
  return {checkpoint, counts[0], counts[1], counts[2], counts[3]};
}

/// `of_ladders` holds the weights and the records' columns end to end, and `of_rungs` six columns.
std::size_t fill(LadderStream& stream, const py::buffer& offset, const py::buffer& of_ladders,
                 const py::buffer& of_rungs, std::size_t filled) {
  const std::array buffers{offset.request(true), of_ladders.request(true), of_rungs.request(true)};
  const auto column = [&](std::size_t buffer, std::size_t index, std::size_t count) {
    const std::span<double> all = numbers_in<double>(buffers[buffer]);
    return all.subspan(all.size() / count * index, all.size() / count);
  };
  const std::span<std::int64_t> offsets = numbers_in<std::int64_t>(buffers[0]);
  const std::size_t columns = numbers_in<double>(buffers[1]).size() / (offsets.size() - 1);
  ChunkRoom room{offsets,
                 column(1, 0, columns),
                 {},
                 {column(2, 0, 6), column(2, 1, 6), column(2, 2, 6)},
                 {column(2, 3, 6), column(2, 4, 6), column(2, 5, 6)}};
  for (std::size_t i = 1; i < columns; ++i) room.records.push_back(column(1, i, columns));
  BFKL_ASSERT(room.offset.size() == room.weight.size() + 1 && filled <= room.weight.size());
  const py::gil_scoped_release released;
  return stream.fill(room, filled);
}

std::vector<std::string> record_names(const LadderStream& stream) {
  std::vector<std::string> names;
  for (const EventField& field : event_format(stream.spec()).columns()) names.push_back(field.name);
  return names;
}

/// The keys that have several values.
std::vector<std::string> scanned_keys(const Config& config) {
  std::vector<std::string> keys;
  for (const Setting& setting : settings(config)) {
    const input::Axis* axis = config.axis(setting.key);
    if (axis != nullptr ? axis->values.size() > 1 : setting.key == "scan.Y" && config.Y.size() > 1)
      keys.push_back(setting.key);
  }
  return keys;
}

void bind_input(py::module_& module) {
  py::register_exception<InputError>(module, "InputError");
  py::class_<Config>(module, "Config")
      .def(py::init(
          [](const std::string& text, const std::string& name, const std::vector<std::string>& overrides) {
            return parse_input(text, name, overrides);
          }))
      .def_property_readonly("points", &Config::point_count)
      .def_property_readonly("scanned_keys", &scanned_keys)
      .def_property_readonly("toml", [](const Config& config) { return resolved_toml(config); })
      .def_property_readonly("jets", [](const Config& config) {
        const JetSettings jets = config.common.jets.value_or(JetSettings{});
        return std::pair(jets.radius, jets.pt_min);
      });
  py::class_<PartonTables>(module, "PartonTables")
      .def(py::init([](const py::buffer& stored) {
        const py::buffer_info buffer = stored.request();
        const std::span<const double> numbers = numbers_in<const double>(buffer);
        return PartonTables(std::vector(numbers.begin(), numbers.end()));
      }))
      .def_property_readonly("digest", &PartonTables::digest)
      .def_property_readonly("members", [](const PartonTables& tables) { return tables.rule().members; })
      .def("uncertainty_range", [](const PartonTables& tables, const std::vector<double>& values) {
        if (values.size() != tables.rule().members) throw py::value_error("each member needs one value");
        return uncertainty_range(tables.rule(), values);
      });
  module.def("set_last_parton_folder", &set_last_parton_folder);
  module.def("read_input_file", [](const std::string& path) { return py::bytes(read_input_file(path)); });
}

void bind_stream(py::module_& module) {
  py::class_<LadderStream>(module, "LadderStream")
      .def(py::init([](const Config& config, std::uint64_t chain, const py::tuple& position) {
        const LadderStream::Position from = restored(position);
        const py::gil_scoped_release released;
        return std::make_unique<LadderStream>(config, chain, from);
      }))
      .def_property_readonly("is_barren", &LadderStream::is_barren)
      .def_property_readonly("next_length", &LadderStream::next_length)
      .def_property_readonly("record_names", &record_names)
      .def_property_readonly("batches", [](const LadderStream& self) { return self.position().batches; })
      .def_property_readonly("taken", [](const LadderStream& self) { return self.position().taken; })
      .def_property_readonly("position", [](const LadderStream& self) { return saved(self.position()); })
      .def("sample_batch", &LadderStream::sample_batch, py::call_guard<py::gil_scoped_release>())
      .def("fill", &fill)
      .def("model_warnings",
           [](const LadderStream& self) {
             PointSummary point;
             process_of(self.spec()).warn_of_model(self.spec(), point);
             return point.warnings;
           })
      .def("summary", [](const LadderStream& self) {
        const PointSummary point = self.summary();
        const MaybeEstimate& total = point.estimate(point.main);
        return py::make_tuple(total ? py::object(py::make_tuple(total->value, total->error)) : py::none(),
                              point.unreliable, point.warnings);
      });
}

}  // namespace
}  // namespace bfkl

PYBIND11_MODULE(_binding, module) {
  bfkl::bind_input(module);
  bfkl::bind_stream(module);
  bfkl::bind_jets(module);
  bfkl::bind_partons(module);
  bfkl::bind_solver(module);
  bfkl::bind_tables(module);
}
