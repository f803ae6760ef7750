// From TOML text to a Config, and back.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "scan/input/config.hpp"

namespace bfkl {

/// Bad input, exit status 2. The message is one line, with the file, line, key and cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The solver ignores the sampling keys, and its default output ends in ".solve.h5". Input that was stored
/// with results needs none of the optional libraries to be read.
enum class InputUse { sampling, solving, stored };

/// The bytes of an input file, if it is readable and within the size limit.
std::string read_input_file(const std::string& path);

/// `name` is for messages and the default output. Each override is "table.key=value".
Config parse_input(const std::string& bytes, const std::string& name,
                   const std::vector<std::string>& overrides = {}, InputUse use = InputUse::sampling);

/// TOML that `parse_input` reads back to the same Config, given the same `use`.
std::string resolved_toml(const Config& config, InputUse use = InputUse::sampling);

/// A key that applies to the Config, such as "model.mu", and its value as TOML.
struct Setting {
  std::string key;
  std::string value;

  bool operator==(const Setting&) const = default;
};

/// The lines of `resolved_toml`: for naming the key in which two inputs differ.
std::vector<Setting> settings(const Config& config, InputUse use = InputUse::sampling);

}  // namespace bfkl
