# Writes OUTPUT, and leaves it untouched while nothing in it changes.
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git describe --always --dirty --abbrev=12 WORKING_DIRECTORY "${SOURCE}"
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if("${commit}" STREQUAL "")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" @ONLY CONTENT [[
#include "app/build_info.hpp"

namespace bfkl::build {
const char* const version = "@VERSION@";
const char* const commit = "@commit@";
const char* const compiler = "@COMPILER@";
}  // namespace bfkl::build
]])
