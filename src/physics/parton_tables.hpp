// A set of parton densities and its alpha_s, tabulated once, since the set itself is too slow for the sampler
// and a run must keep what it used. Scales are in GeV.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace bfkl {

/// The PDG numbers of the partons that count: the gluon and five flavours.
constexpr std::array<int, 11> parton_ids{21, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5};

/// Of a parton's term in the effective density.
constexpr double colour_factor(int id) {
  return id == 21 ? 1 : 4.0 / 9;
}

/// What a set says of itself.
struct SetFacts {
  int number = 0;    ///< LHAPDF's, of the member; 0 if unknown
  int flavours = 5;  ///< the most that are active
  double m_z = 0;    ///< this and the next are 0 if unknown, as in a stored input
  double alpha_s_at_m_z = 0;

  bool operator==(const SetFacts& other) const {
    return number == other.number && flavours == other.flavours;
  }
};

struct PartonSet {
  double x_min = 0;
  double Q_min = 0;
  double Q_max = 0;
  std::function<double(int id, double x, double Q)> x_density;
  std::function<double(double Q)> alpha_s;
};

/// How a set's members give its uncertainty. Member 0 is the central one.
struct ErrorRule {
  enum class Kind { replicas, hessian, symmhessian };

  std::size_t members = 1;
  Kind kind = Kind::replicas;
  std::size_t parameters = 0;  ///< such as alpha_s; each has two members, after the others
  double to_one_sigma = 1;     ///< from the set's own confidence level
};

/// One table for vector code: rows even in sqrt(-ln x) from 0, and columns even in ln Q.
struct FloatMesh {
  std::vector<float> values;
  std::size_t rows = 0, columns = 0;
  double row_step = 0, column_step = 0, log_Q_min = 0;
};

class PartonTables {
 public:
  explicit PartonTables(const PartonSet& set);

  /// With `gluon_and_quarks`, for each of the rule's members. `member` is called once for each, in order.
  PartonTables(const ErrorRule& rule, const std::function<PartonSet(std::size_t)>& member);

  /// From `numbers()`. Throws std::runtime_error if they cannot have come from there.
  explicit PartonTables(std::vector<double> numbers);

  const std::vector<double>& numbers() const { return numbers_; }

  /// Tells two sets, or two versions of one, apart.
  std::uint64_t digest() const { return digest_; }

  double x_min() const { return numbers_[0]; }
  double Q_min() const { return numbers_[1]; }
  double Q_max() const { return numbers_[2]; }

  /// The root mean square of F's relative distance from the set's, between the nodes, for x from 1e-4 to 0.7
  /// and scales from 10 GeV to 1 TeV.
  double relative_error() const { return numbers_[3]; }

  double alpha_s(double log_Q, std::size_t member = 0) const;

  /// The effective density, x g + 4/9 of the sum of x (q + qbar). Zero if that is negative,
  /// or x >= 1.
  double F(double log_x, double log_Q) const;

  /// The terms of F in the order of `parton_ids`, more roughly. A negative one is given as zero.
  std::array<double, parton_ids.size()> flavour_terms(double log_x, double log_Q) const;

  FloatMesh alpha_s_in_floats() const { return in_floats(coupling_); }
  FloatMesh F_in_floats() const { return in_floats(effective_); }

  // The rest needs tables that were made with a rule.

  const ErrorRule& rule() const { return rule_; }

  /// Whether the member's alpha_s differs from the central one.
  bool has_own_coupling(std::size_t member) const { return has_own_coupling_[member]; }

  /// The two parts of F: x g, and 4/9 of the sum of x (q + qbar). They may be negative.
  std::array<double, 2> gluon_and_quarks(double log_x, double log_Q, std::size_t member = 0) const;

  /// The same for all members in turn.
  void all_gluons_and_quarks(double log_x, double log_Q, std::vector<double>& parts) const;

 private:
  /// Even in sqrt(-ln x), which resolves both x -> 1 and small x, and in ln Q. Its values start at `first`.
  struct Mesh {
    std::size_t first = 0, rows = 0, columns = 0;
    double row_step = 0, column_step = 0;

    std::size_t end() const { return first + rows * columns; }

    /// One of several of this shape that follow each other.
    Mesh after(std::size_t others) const {
      return {first + others * rows * columns, rows, columns, row_step, column_step};
    }
  };

  /// Returns how many numbers the meshes take.
  std::size_t lay_out();
  std::size_t lay_out_members(std::size_t first);
  Mesh make_mesh(std::size_t first, double rows_per_unit, double columns_per_unit) const;
  void fill(const Mesh& mesh, const std::function<double(double x, double Q)>& function);
  /// Of as many meshes of one shape as there are `values`, which follow each other from `mesh` on.
  void interpolate(const Mesh& mesh, double log_x, double log_Q, std::span<double> values) const;
  FloatMesh in_floats(const Mesh& mesh) const;
  void find_digest();

  std::vector<double> numbers_;
  std::uint64_t digest_ = 0;
  double log_Q_min_ = 0;
  Mesh coupling_;
  Mesh effective_;
  Mesh flavours_;  ///< one for each of `parton_ids`

  ErrorRule rule_;
  Mesh gluon_;
  Mesh member_couplings_;  ///< one for each member after the central one
  /// Two for each of those: what it adds to the gluon and to the quarks, for which a rough mesh is enough.
  Mesh member_shifts_;
  std::vector<bool> has_own_coupling_;
};

}  // namespace bfkl
