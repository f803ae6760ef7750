// Checks of what the code itself guarantees. Bad input gets a message of its own instead.
#pragma once

#include <stdexcept>
#include <string>

namespace bfkl {

[[noreturn]] inline void fail_assertion(const char* condition, const char* file, int line) {
  const std::string path(file);
  throw std::logic_error("a fault in bfklmpi, please report it: " + std::string(condition) + " is false at " +
                         path.substr(path.rfind('/') + 1) + ":" + std::to_string(line));
}

}  // namespace bfkl

/// On in every build, since a wrong number is worse than a failed job. Keep it out of the vector loops.
#define BFKL_ASSERT(condition) ((condition) ? void() : ::bfkl::fail_assertion(#condition, __FILE__, __LINE__))
