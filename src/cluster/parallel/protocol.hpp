// What a rank and the root say to each other while sampling: a report, and an order with tasks in answer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "cluster/parallel/message.hpp"
#include "measure/observables/chain_state.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

/// What a rank has done since its last report.
struct Report {
  struct Written {
    Piece piece;
    ChainTotals totals;
  };
  std::vector<Written> written;
  double work_seconds = 0;  ///< by the cost model, with unfinished chains in proportion
  bool idle = false;
  bool stopping = false;
  std::string error;
};

/// Each answer to a report is one of these, then a list of tasks.
enum class Order : std::uint8_t { carry_on, stop, leave };

/// A busy rank reports this often, to show that it lives and to hear of a stop.
inline double report_period(std::size_t ranks) {
  constexpr double reports_per_second = 2000;
  return std::max(0.25, static_cast<double>(ranks) / reports_per_second);
}

inline Message pack_report(const Report& report) {
  Message message;
  message.put_list(report.written).put(report.work_seconds).put(report.idle).put(report.stopping);
  return message.put_list(report.error);
}

inline Report unpack_report(Message& message) {
  return {message.take_list<std::vector<Report::Written>>(), message.take<double>(), message.take<bool>(),
          message.take<bool>(), message.take_list<std::string>()};
}

}  // namespace bfkl
