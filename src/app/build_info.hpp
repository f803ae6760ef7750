#pragma once

// build_info.cmake writes the definitions.
namespace bfkl::build {
extern const char* const version;
extern const char* const commit;
extern const char* const compiler;
}  // namespace bfkl::build
