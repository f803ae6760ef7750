// Numbers, columns and paragraphs as plain text.
#pragma once

#include <string>
#include <vector>

#include "bfkl/model.hpp"
#include "core/estimate.hpp"
#include "core/settings.hpp"

namespace bfkl {

/// Two digits of the error in brackets, as in 1.2346(12)e+05. Empty if there is no estimate.
std::string estimate_text(const MaybeEstimate& estimate);

inline const char* scheme_text(Scheme scheme) {
  return scheme == Scheme::paper ? "paper" : "local";
}

std::string value_text(const AxisValue& axis);

/// As in "model.mu = 0.25, model.kernel = nll".
std::string settings_text(const Settings& settings);

struct TextCell {
  std::string heading;
  std::string text;
};
using TextRow = std::vector<TextCell>;

/// Right-aligned columns, one for each heading. Empty cells show as "-", and wholly empty columns not at all.
std::string aligned_columns(const std::vector<TextRow>& rows);

/// `text` as an item of a list, broken at spaces to fit a terminal.
std::string list_item(const std::string& text);

/// "0.1", "running" or "pdf", of a point, an intercept or a series.
template <class Row>
std::string coupling_text(const Row& row) {
  if constexpr (requires { row.alpha_from_pdf; }) {
    if (row.alpha_from_pdf) return "pdf";
  }
  return row.alpha_s ? value_text(AxisValue{"scan.alpha_s", *row.alpha_s}) : "running";
}

}  // namespace bfkl
