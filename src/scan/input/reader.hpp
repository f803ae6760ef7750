// From TOML text to a Config, and back.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "scan/input/config.hpp"

namespace bfkl {

/// Bad input, exit status 2. The message is one line, with the file, line, key and cause. Only a compiler's
/// own messages may follow it.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class InputUse {
  sampling,  ///< all that a run needs, but the user's observable is only compiled
  running,   ///< that, and the observable is loaded and tried, which executes the user's code
  solving,   ///< the sampling keys are ignored, and the default output ends in ".solve.h5"
  looking,   ///< no optional library, parton densities or observable's file is needed
};

/// Puts the home folder in place of a leading "~/", which a shell leaves in --flag=~/name.
std::string expand_home(const std::string& name);

/// The bytes of an input file, if it is readable and within the size limit.
std::string read_input_file(const std::string& path);

/// `name` is for messages, the default output and finding the files that it names. Each override is
/// "table.key=value".
Config parse_input(const std::string& bytes, const std::string& name,
                   const std::vector<std::string>& overrides = {}, InputUse use = InputUse::sampling);

/// TOML that `parse_input` reads back to the same Config, given the same `use`, but for what `stored_input`
/// adds.
std::string resolved_toml(const Config& config, InputUse use = InputUse::sampling);

/// The resolved input, with comments for the added points, the identity of its parton densities and the
/// results that its observable declares. It names no folder of an absolute path.
std::string stored_input(const Config& config, InputUse use = InputUse::sampling);

/// Reads what `stored_input` wrote, in any version. It applies no limit, since limits may have tightened.
Config parse_stored_input(const std::string& text, const std::string& name, InputUse use = InputUse::looking,
                          const std::vector<std::string>& overrides = {});

/// The machine code of a parsed input's observable, for other ranks; empty if there is none.
std::string observable_code(const Config& config);

/// Gives that code to the same input, as `parse_stored_input` has read it.
void load_observable(const std::string& code, Config& config);

/// A key that applies to the Config, such as "model.mu", and its value as TOML.
struct Setting {
  std::string key;
  std::string value;

  bool operator==(const Setting&) const = default;
};

/// The lines of `resolved_toml`: for naming the key in which two inputs differ.
std::vector<Setting> settings(const Config& config, InputUse use = InputUse::sampling);

}  // namespace bfkl
