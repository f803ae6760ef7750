// A result file in the making: the steps that one rank does alone, before and after all write their chains.
#pragma once

#include <string>

#include "cluster/storage/file.hpp"
#include "cluster/storage/workspace.hpp"
#include "scan/plan/catalog.hpp"
#include "scan/plan/reuse.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

class Draft {
 public:
  /// A file for the solver's results.
  explicit Draft(const Workspace& workspace);

  /// A file with room for the catalog's chains.
  Draft(const Workspace& workspace, const Catalog& catalog, const Arithmetic& arithmetic);

  /// The file goes with this object, unless it was published.
  const Path& path() const { return file_.path(); }

  /// Adds /inputs, /partons and /points.
  void write_tables(const Catalog& catalog, const Summary& summary);

  /// Adds /summary, and renames the file to the output. Returns the text as it reads back.
  std::string publish(std::string json);

 private:
  Draft(const Workspace& workspace, InputUse use);

  template <class Write>
  void write(const Write& contents, bool is_new = false);

  const Workspace& workspace_;
  ScratchFile file_;
  InputUse use_;
};

}  // namespace bfkl
