// What a command has to show.
#pragma once

#include <string>
#include <utility>

#include "app/run_record.hpp"
#include "scan/summary/summary_json.hpp"
#include "scan/summary/summary_table.hpp"

namespace bfkl {

struct Results {
  std::string table;
  std::string json;
  bool are_stored = false;  ///< in a result file
};

inline Results results_of(Summary summary, const RunRecord& record) {
  std::string table = summary_table(summary);
  return {std::move(table), summary_json(std::move(summary), run_json(record))};
}

}  // namespace bfkl
