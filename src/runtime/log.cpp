#include "runtime/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <cstdio>
#include <memory>
#include <mutex>

namespace bfkl {
namespace {

std::recursive_mutex log_mutex;  // the watchdog's thread logs too
bool passing_line_shown = false;

void log_at(spdlog::level::level_enum level, const char* pattern, const std::string& message) {
  static spdlog::logger logger("bfklmpi", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  const std::lock_guard guard(log_mutex);
  if (passing_line_shown) log_passing("");
  logger.set_pattern(pattern);
  logger.log(level, spdlog::string_view_t(message));
}

}  // namespace

void log_info(const std::string& message) {
  log_at(spdlog::level::info, "[%T] %v", message);
}

void log_warning(const std::string& message) {
  log_at(spdlog::level::warn, "[%T] %l: %v", message);
}

void log_error(const std::string& message) {
  log_at(spdlog::level::err, "%n: %l: %v", message);
}

bool log_is_terminal() {
  return isatty(STDERR_FILENO) == 1;
}

void log_passing(const std::string& line) {
  const std::lock_guard guard(log_mutex);
  std::fprintf(stderr, "\r%s\033[K", line.c_str());
  passing_line_shown = !line.empty();
}

}  // namespace bfkl
