// Numbers, columns and paragraphs as plain text.
#pragma once

#include <string>
#include <vector>

#include "core/estimate.hpp"

namespace bfkl {

/// Two digits of the error in brackets, as in 1.2346(12)e+05. Empty if there is no estimate.
std::string estimate_text(const MaybeEstimate& estimate);

/// Right-aligned columns under `headings`. Empty cells show as "-", and wholly empty columns not at all.
std::string aligned_columns(const std::vector<std::string>& headings,
                            const std::vector<std::vector<std::string>>& rows);

/// `text` as an item of a list, broken at spaces to fit a terminal.
std::string list_item(const std::string& text);

}  // namespace bfkl
