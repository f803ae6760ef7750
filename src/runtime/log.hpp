// Messages for the user, on standard error.
#pragma once

#include <string>

namespace bfkl {

void log_info(const std::string& message);
void log_warning(const std::string& message);
void log_error(const std::string& message);

bool log_is_terminal();

/// Shows a line on the terminal that the next message or passing line replaces.
void log_passing(const std::string& line);

}  // namespace bfkl
