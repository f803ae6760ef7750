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

  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  /// Removes the file, unless it was published.
  ~Draft();

  const Path& path() const { return path_; }

  /// From the chains as they stand in the file.
  Summary summarise(const Catalog& catalog) const;

  /// Adds /inputs, /points and /summary, and renames the file to the output.
  void publish(const Catalog& catalog, const Summary& summary, const std::string& json);

 private:
  Draft(const Workspace& workspace, InputUse use);

  template <class Write>
  void write(const Write& contents);

  Path output_;
  Path path_;
  InputUse use_;
};

}  // namespace bfkl
