#include "app/run_record.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/build_info.hpp"
#include "cluster/parallel/launcher.hpp"
#include "core/simd.hpp"
#include "runtime/stop.hpp"
#include "scan/chain/chain.hpp"

namespace bfkl {
namespace {

using Json = nlohmann::ordered_json;

std::string json_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string run_json(const RunRecord& record) {
  const double now = elapsed_seconds();
  Json json{{"command", record.command},
            {"ranks", record.ranks},
            {"threads", record.threads},
            {"wall_seconds", now},
            {"cpu_seconds", cpu_seconds() + record.other_ranks_cpu_seconds},
            {"sampling_seconds", record.sampling_seconds},
            {"merge_seconds", now - record.merge_start.value_or(now)},
            {"tasks_computed", record.tasks_computed},
            {"tasks_reused", record.tasks_reused},
            {"instruction_set", instruction_set()},
            {"slurm_job", slurm_job().empty() ? Json() : Json(slurm_job())},
            {"build",
             {{"version", build::version},
              {"commit", build::commit},
              {"compiler", build::compiler},
              {"algorithm_version", algorithm_version}}}};
  if (record.status) {
    json["state"] = record.status->state;
    json["tasks_done"] = record.status->tasks_done;
    json["tasks_expected"] = record.status->tasks_expected;
    json["fraction_done"] = record.status->fraction_done;
  }
  return json_text(json, -1);
}

std::string job_of_summary(const std::string& summary_json) {
  const auto only_run = [](int depth, Json::parse_event_t event, const Json& parsed) {
    return depth != 1 || event != Json::parse_event_t::key || parsed == "run";
  };
  Json summary = Json::parse(summary_json, only_run, false);
  if (!summary.is_object() || !summary["run"].is_object()) return "";
  const Json& job = summary["run"]["slurm_job"];
  return job.is_string() ? job.get<std::string>() : "";
}

std::string forecast_json(const Forecast& forecast, const std::string& resolved_input) {
  const Json json{{"points", forecast.points},
                  {"tasks", forecast.tasks},
                  {"cpu_seconds", forecast.cpu_seconds},
                  {"longest_task_seconds", forecast.longest_task_seconds},
                  {"file_bytes", forecast.file_bytes},
                  {"peak_disk_bytes", forecast.peak_disk_bytes},
                  {"ranks", forecast.ranks},
                  {"threads", forecast.threads},
                  {"overhead_seconds", forecast.overhead_seconds},
                  {"rank_0_seconds", forecast.rank_0_seconds},
                  {"wall_seconds", forecast.wall_seconds},
                  {"efficiency", forecast.efficiency},
                  {"rank_bytes", forecast.rank_bytes},
                  {"rank_0_bytes", forecast.rank_0_bytes},
                  {"warnings", forecast.warnings},
                  {"input", resolved_input}};
  return json_text(json, 2) + "\n";
}

std::string build_text() {
  return fmt::format("version {}, commit {}, {}", build::version, build::commit, build::compiler);
}

std::string version_text() {
  return fmt::format("bfklmpi {} (commit {}, {}, sampling algorithm {}, {})", build::version, build::commit,
                     build::compiler, algorithm_version, instruction_set());
}

}  // namespace bfkl
