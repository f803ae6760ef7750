# Writes HEADER, and leaves it untouched while nothing in it changes.
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git describe --always --dirty --abbrev=12 WORKING_DIRECTORY "${SOURCE}"
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if("${commit}" STREQUAL "")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${HEADER}" @ONLY CONTENT [[
#pragma once

namespace bfkl::build {
constexpr const char* version = "@VERSION@";
constexpr const char* commit = "@commit@";
constexpr const char* compiler = "@COMPILER@";
}  // namespace bfkl::build
]])
