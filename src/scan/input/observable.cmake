# bfklmpi compiles a user's observable itself. It carries the headers for that inside it, so that they are its
# own wherever it is copied, and it remembers its compiler.
set(header_texts "")
foreach(header bfkl/own_observable.hpp bfkl/ladder.hpp bfkl/jets.hpp)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/include/${header}")
  file(READ "${PROJECT_SOURCE_DIR}/include/${header}" text)
  string(APPEND header_texts "    Header{\"${header}\", R\"header(${text})header\"},\n")
endforeach()
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/toolchain.hpp" @ONLY CONTENT [[
#pragma once

#include <array>

namespace bfkl::toolchain {
struct Header {
  const char* name;
  const char* text;
};
constexpr std::array headers{
@header_texts@};
constexpr const char* compiler = R"path(@CMAKE_CXX_COMPILER@)path";
}  // namespace bfkl::toolchain
]])
target_include_directories(bfkl_input PRIVATE "${PROJECT_BINARY_DIR}/generated")
