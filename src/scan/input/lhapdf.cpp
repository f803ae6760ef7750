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

#include <LHAPDF/FileIO.h>
#include <LHAPDF/GridPDF.h>
#include <LHAPDF/LHAPDF.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <memory>
#include <utility>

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

struct SetMember {
  std::string set;
  int member = 0;
};

bool has_index() {
  return !LHAPDF::findFile("pdfsets.index").empty();
}

/// An installed set's own word comes before LHAPDF's index, which may be older than the set.
SetMember member_numbered(int number) {
  for (const std::string& name : LHAPDF::availablePDFSets()) {
    const LHAPDF::PDFSet& set = LHAPDF::getPDFSet(name);
    const int member = number - set.lhapdfID();
    if (set.lhapdfID() > 0 && member >= 0 && member < set.get_entry_as<int>("NumMembers", 1))
      return {name, member};
  }
  const auto [set, member] = has_index() ? LHAPDF::lookupPDF(number) : std::pair<std::string, int>();
  if (set.empty()) throw std::runtime_error("LHAPDF knows no set with the number " + std::to_string(number));
  return {set, member};
}

std::string how_to_get(const std::string& set) {
  return "get it with `curl -L https://lhapdfsets.web.cern.ch/lhapdfsets/current/" + set +
         ".tar.gz | tar xz -C FOLDER`, and add the FOLDER that holds " + set + "/ to LHAPDF_DATA_PATH";
}

void require_installed(const SetMember& wanted) {
  const auto& [set, member] = wanted;
  if (LHAPDF::findpdfsetinfopath(set).empty()) {
    const std::vector<std::string>& names = LHAPDF::availablePDFSets();
    const auto alike = std::ranges::find(names, LHAPDF::to_lower(set), LHAPDF::to_lower);
    if (alike != names.end())
      throw std::runtime_error("LHAPDF has no set " + set + ", but one named " + *alike);
    throw std::runtime_error("LHAPDF has no set " + set + ": " + how_to_get(set));
  }
  if (LHAPDF::findpdfmempath(set, member).empty()) {
    throw std::runtime_error("the set " + set + " has no file for member " + std::to_string(member) +
                             "; if the whole set has one, " + how_to_get(set));
  }
}

SetMember find_member(const std::string& tables_name) {
  const std::string name = tables_name.substr(0, tables_name.find(':'));
  constexpr std::size_t most_digits = 9;
  const std::size_t slash = name.find('/');
  const std::string set = name.substr(0, slash);
  const bool is_number =
      set.size() <= most_digits && set.find_first_not_of("0123456789") == std::string::npos;
  SetMember found = is_number ? member_numbered(std::stoi(set)) : SetMember{set};
  if (slash != std::string::npos) found.member += std::stoi(name.substr(slash + 1));
  return found;
}

int number_of(const SetMember& found) {
  const bool is_installed = !LHAPDF::findpdfsetinfopath(found.set).empty();
  const int own = is_installed ? LHAPDF::getPDFSet(found.set).lhapdfID() : 0;
  if (own > 0) return own + found.member;
  return has_index() ? std::max(LHAPDF::lookupLHAPDFID(found.set, found.member), 0) : 0;
}

void require_proton_densities(const LHAPDF::PDF& pdf, const std::string& name) {
  const std::string particle = pdf.info().get_entry("Particle", "2212");
  const std::string type = pdf.info().get_entry("SetType", "pdf");
  if (particle != "2212") {
    throw std::runtime_error(
        name + " has Particle: " + particle +
        ", but the beams need the densities of a proton, 2212; collider.beams = \"ppbar\" "
        "takes those too");
  }
  if (LHAPDF::to_lower(type) != "pdf")
    throw std::runtime_error(name + " has SetType: " + type +
                             ", so it holds no parton densities of a proton");
  if (!pdf.hasFlavor(21)) throw std::runtime_error(name + " has no gluon among its Flavors");
}

/// A limit that the set declares holds only as far as its grid goes, to the digits that both are written
/// with.
double lower_limit(double declared, double first_knot) {
  return declared < first_knot * (1 - 1e-4) ? first_knot : declared;
}

double upper_limit(double declared, double last_knot) {
  return declared > last_knot * (1 + 1e-4) ? last_knot : declared;
}

/// Many grids end just below x = 1, where no density is left.
PartonSet functions_of(const std::shared_ptr<LHAPDF::GridPDF>& pdf, const std::string& name) {
  constexpr double least_x_max = 0.95;
  const LHAPDF::Info& info = pdf->info();
  const double x_max = std::min(info.get_entry_as<double>("XMax", 1), pdf->xKnots().back());
  if (x_max < least_x_max) {
    throw std::runtime_error("the grid of " + name + " ends at x = " + LHAPDF::to_str(x_max) +
                             ", but jets far apart need x up to 1");
  }
  return {lower_limit(info.get_entry_as<double>("XMin", 0), pdf->xKnots().front()),
          lower_limit(pdf->qMin(), std::sqrt(pdf->q2Knots().front())),
          upper_limit(pdf->qMax(), std::sqrt(pdf->q2Knots().back())),
          [=](int id, double x, double Q) { return x > x_max ? 0 : pdf->xfxQ(id, x, Q); },
          [=](double Q) { return pdf->alphasQ(Q); }};
}

std::shared_ptr<LHAPDF::GridPDF> open_member(const SetMember& found) {
  require_installed(found);
  const auto pdf = std::make_shared<LHAPDF::GridPDF>(found.set, found.member);
  LHAPDF::flushFileCache();  // or it would keep the text of every member
  require_proton_densities(*pdf, found.set);
  // LHAPDF's own evolution takes equal steps in Q^2 up to the top's mass, which sets without a top make huge.
  constexpr double heaviest_top = 1000;
  if (LHAPDF::to_lower(pdf->info().get_entry("AlphaS_Type", "")) == "ode" &&
      pdf->info().get_entry_as<double>("MTop", 0) > heaviest_top) {
    throw std::runtime_error(found.set + " has AlphaS_Type: ode and MTop: " + pdf->info().get_entry("MTop") +
                             ", with which LHAPDF would hang; write MTop: 172.5 in its .info file");
  }
  return pdf;
}

/// An ErrorType is a kind, and a "+name" for each parameter that two further members vary.
ErrorRule rule_of(const SetMember& found) {
  const LHAPDF::PDFSet& set = LHAPDF::getPDFSet(found.set);
  const std::string type = set.errorType();
  const auto fail = [&](const std::string& cause) {
    return std::runtime_error("collider.pdf_members cannot be used, since " + found.set + " " + cause);
  };
  if (found.member != 0) throw fail("is named with another member than its central one");
  if (set.size() == 1)
    throw fail("has only one member here; if the whole set has more, " + how_to_get(found.set));
  constexpr std::size_t most_members = 1100;
  if (set.size() > most_members) throw fail("has more than " + std::to_string(most_members) + " members");

  const std::array<std::string, 3> kinds{"replicas", "hessian", "symmhessian"};
  const auto kind = std::ranges::find(kinds, type.substr(0, type.find('+'))) - kinds.begin();
  ErrorRule rule{set.size(), static_cast<ErrorRule::Kind>(kind),
                 static_cast<std::size_t>(std::ranges::count(type, '+'))};
  if (kind == std::ssize(kinds) || type.find_first_of("*#$") != std::string::npos)
    throw fail("has ErrorType: " + type + ", and not replicas, hessian or symmhessian, with or without +as");
  const int core = static_cast<int>(rule.members) - 1 - 2 * static_cast<int>(rule.parameters);
  if (core < (rule.kind == ErrorRule::Kind::symmhessian ? 1 : 2) ||
      (rule.kind == ErrorRule::Kind::hessian && core % 2 != 0))
    throw fail("has NumMembers: " + std::to_string(rule.members) + ", which does not fit ErrorType: " + type);
  if (rule.kind == ErrorRule::Kind::replicas || !set.has_key("ErrorConfLevel")) return rule;
  const double level = set.errorConfLevel();
  if (!(level > 1 && level < 100)) throw fail("has an ErrorConfLevel that is no percentage");
  rule.to_one_sigma = 1 / std::sqrt(LHAPDF::chisquared_quantile(level / 100, 1));
  return rule;
}

std::shared_ptr<const PartonTables> tabulate(const std::string& name, const SetMember& found,
                                             const PartonSet& central) {
  if (name.find(':') == std::string::npos) return std::make_shared<const PartonTables>(central);
  return std::make_shared<const PartonTables>(
      name.ends_with(":members") ? rule_of(found) : ErrorRule{}, [&](std::size_t member) {
        return member == 0 ? central
                           : functions_of(open_member({found.set, static_cast<int>(member)}), found.set);
      });
}

}  // namespace

TabulatedSet read_parton_set(const std::string& name) try {
  set_up_lhapdf();
  const SetMember found = find_member(name);
  const auto pdf = open_member(found);
  const auto tables = tabulate(name, found, functions_of(pdf, found.set));
  const LHAPDF::Info& info = pdf->info();
  return {pdf->dataversion(),
          tables->digest(),
          tables,
          {number_of(found), info.get_entry_as<int>("NumFlavors", 5), info.get_entry_as<double>("MZ", 0),
           info.get_entry_as<double>("AlphaS_MZ", 0)}};
} catch (const LHAPDF::Exception& error) {
  throw std::runtime_error("LHAPDF cannot read " + name + ": " + error.what());
}

int parton_set_number(const std::string& name) try {
  set_up_lhapdf();
  return number_of(find_member(name));
} catch (const std::runtime_error&) {
  return 0;
}

}  // namespace bfkl

#else

namespace bfkl {

TabulatedSet read_parton_set(const std::string& /*name*/) {
  throw std::runtime_error(
      "this build has no LHAPDF: install one built without MPI and build again, or install micromamba, mamba "
      "or "
      "conda and let jobs/run.sh get it");
}

int parton_set_number(const std::string& /*name*/) {
  return 0;
}

}  // namespace bfkl

#endif
