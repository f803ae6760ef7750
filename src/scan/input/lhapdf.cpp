#include "scan/input/lhapdf.hpp"

#include <stdexcept>

namespace bfkl {
namespace {

std::string last_parton_folder;

}  // namespace

void set_last_parton_folder(const std::string& folder) {
  last_parton_folder = folder;
}

}  // namespace bfkl

#ifdef BFKL_HAVE_LHAPDF

#include <LHAPDF/LHAPDF.h>

#include <algorithm>
#include <filesystem>
#include <memory>

namespace bfkl {
namespace {

/// After LHAPDF_DATA_PATH and LHAPDF's own folder come those of an installed copy and of the build.
void set_up_lhapdf() {
  std::error_code ignored;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  std::vector<std::string> folders = LHAPDF::paths();
  for (const std::filesystem::path& folder :
       {program.parent_path().parent_path() / "share/bfklmpi/pdf", std::filesystem::path(BFKL_PDF_FOLDER),
        std::filesystem::path(last_parton_folder)}) {
    if (is_directory(folder, ignored) && std::ranges::count(folders, folder.string()) == 0)
      folders.push_back(folder);
  }
  LHAPDF::setPaths(folders);
  LHAPDF::setVerbosity(0);  // it would write into the results on standard output
}

void require_member(const std::string& set, int member) {
  if (LHAPDF::findpdfsetinfopath(set).empty()) {
    throw std::runtime_error("LHAPDF has no set " + set + ": get it with `lhapdf install " + set +
                             "`, or add the folder above it to LHAPDF_DATA_PATH");
  }
  if (LHAPDF::findpdfmempath(set, member).empty())
    throw std::runtime_error("the set " + set + " has no file for member " + std::to_string(member));
}

}  // namespace

TabulatedSet read_parton_set(const std::string& name) try {
  set_up_lhapdf();
  const std::size_t slash = name.find('/');
  const int member = slash == std::string::npos ? 0 : std::stoi(name.substr(slash + 1));
  require_member(name.substr(0, slash), member);
  const std::unique_ptr<LHAPDF::PDF> pdf(LHAPDF::mkPDF(name.substr(0, slash), member));
  const PartonSet set{pdf->xMin(), pdf->qMin(), pdf->qMax(),
                      [&](int id, double x, double Q) { return pdf->xfxQ(id, x, Q); },
                      [&](double Q) { return pdf->alphasQ(Q); }};
  auto tables = std::make_shared<const PartonTables>(set);
  return {pdf->dataversion(), tables->digest(), tables};
} catch (const LHAPDF::Exception& error) {
  throw std::runtime_error("LHAPDF cannot read " + name + ": " + error.what());
}

}  // namespace bfkl

#else

namespace bfkl {

TabulatedSet read_parton_set(const std::string& /*name*/) {
  throw std::runtime_error(
      "this build has no LHAPDF: install it and build again, or install micromamba, mamba or conda and let "
      "jobs/run.sh get it");
}

}  // namespace bfkl

#endif
