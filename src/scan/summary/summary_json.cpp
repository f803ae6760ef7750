#include "scan/summary/summary_json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace bfkl {
namespace {

using Json = nlohmann::ordered_json;

/// The library writes a number that is not finite as null, and bytes that are not UTF-8 as U+FFFD.
std::string json_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Builds an object field by field, with one overload of `encode` for each type in a Summary.
class JsonFields {
 public:
  template <class T>
  JsonFields& add(const char* name, const T& value) {
    fields_.emplace(name, encode(value));
    return *this;
  }

  Json done() { return std::move(fields_); }

  template <class T>
  static Json encode(const T& plain) {
    return plain;
  }

  template <class T>
  static Json encode(const std::optional<T>& value) {
    return value ? encode(*value) : Json();
  }

  static Json encode(const Estimate& estimate);
  static Json encode(const Curve& curve);
  static Json encode(const Histogram& histogram);
  static Json encode(const AcceptanceSummary& acceptance);
  static Json encode(const Profile& profile);
  static Json encode(const ProfileFits& fits);
  static Json encode(const MetropolisSummary& metropolis);
  static Json encode(const JetSummary& jets);
  static Json encode(const PointSummary& point);
  static Json encode(const InterceptFit& fit);
  static Json encode(const InterceptSummary& intercept);

 private:
  Json fields_ = Json::object();
};

bool has_finite_parts(const Estimate& estimate) {
  return std::isfinite(estimate.value) && std::isfinite(estimate.error);
}

Json coupling_json(const std::optional<double>& alpha_s) {
  return alpha_s ? Json(*alpha_s) : Json("running");
}

Json JsonFields::encode(const Estimate& estimate) {
  if (!has_finite_parts(estimate)) return nullptr;
  return JsonFields().add("value", estimate.value).add("error", estimate.error).done();
}

Json JsonFields::encode(const Curve& curve) {
  if (curve.empty()) return nullptr;
  Json::array_t values(curve.size());
  Json::array_t errors(curve.size());
  for (std::size_t i = 0; i < curve.size(); ++i) {
    if (!curve[i] || !has_finite_parts(*curve[i])) continue;
    values[i] = curve[i]->value;
    errors[i] = curve[i]->error;
  }
  return JsonFields().add("value", values).add("error", errors).done();
}

Json JsonFields::encode(const Histogram& histogram) {
  Json json = encode(histogram.density);
  if (!json.is_null()) json["edges"] = histogram.edges;
  return json;
}

Json JsonFields::encode(const AcceptanceSummary& acceptance) {
  return JsonFields()
      .add("accepted", acceptance.accepted)
      .add("total", acceptance.total)
      .add("bound", acceptance.bound)
      .add("sigma", acceptance.sigma)
      .done();
}

Json JsonFields::encode(const Profile& profile) {
  return JsonFields()
      .add("y", profile.y)
      .add("abs_log_q", profile.abs_log_q)
      .add("density", profile.density)
      .add("hard_fraction", profile.hard_fraction)
      .add("multi_regge_fraction", profile.multi_regge_fraction)
      .done();
}

Json JsonFields::encode(const ProfileFits& fits) {
  return JsonFields()
      .add("y_min", fits.y_min)
      .add("y_max", fits.y_max)
      .add("diffusion_slope", fits.diffusion_slope)
      .add("diffusion_offset", fits.diffusion_offset)
      .add("c0", fits.c0)
      .add("c1", fits.c1)
      .done();
}

Json JsonFields::encode(const MetropolisSummary& metropolis) {
  return JsonFields()
      .add("sweeps", metropolis.sweeps)
      .add("rapidity_acceptance", metropolis.rapidity_acceptance)
      .add("momentum_acceptance", metropolis.momentum_acceptance)
      .add("block_acceptance", metropolis.block_acceptance)
      .add("autocorrelation_time", metropolis.autocorrelation_time)
      .add("r_hat", metropolis.r_hat)
      .done();
}

Json JsonFields::encode(const JetSummary& jets) {
  return JsonFields()
      .add("multiplicity", jets.multiplicity)
      .add("mean_gap", jets.mean_gap)
      .add("gap_fraction", jets.gap_fraction)
      .add("multiplicity_distribution", jets.multiplicity_distribution)
      .add("pt", jets.pt)
      .add("rapidity", jets.rapidity)
      .done();
}

Json JsonFields::encode(const PointSummary& point) {
  return JsonFields()
      .add("alpha_s", coupling_json(point.alpha_s))
      .add("Y", point.Y)
      .add("chains", point.chains)
      .add("green", point.green)
      .add("ratio_to_born", point.ratio_to_born)
      .add("sigma", point.sigma)
      .add("mean_ladder_sigma", point.mean_ladder_sigma)
      .add("slope", point.slope)
      .add("multiplicity", point.multiplicity)
      .add("cos_phi", point.cos_phi)
      .add("cos_2phi", point.cos_2phi)
      .add("cos_3phi", point.cos_3phi)
      .add("cos_2phi_over_cos_phi", point.cos_2phi_over_cos_phi)
      .add("cos_3phi_over_cos_phi", point.cos_3phi_over_cos_phi)
      .add("cos_3phi_over_cos_2phi", point.cos_3phi_over_cos_2phi)
      .add("multiplicity_sd", point.multiplicity_sd)
      .add("effective_ladders", point.effective_ladders)
      .add("acceptance", point.acceptance)
      .add("multiplicity_distribution", point.multiplicity_distribution)
      .add("rung_interval", point.rung_interval)
      .add("profile", point.profile)
      .add("fits", point.fits)
      .add("phi_distribution", point.phi_distribution)
      .add("metropolis", point.metropolis)
      .add("jets", point.jets)
      .add("warnings", point.warnings)
      .done();
}

Json JsonFields::encode(const InterceptFit& fit) {
  if (!has_finite_parts({fit.value, fit.error})) return nullptr;
  return JsonFields()
      .add("value", fit.value)
      .add("error", fit.error)
      .add("systematic", fit.systematic)
      .add("chi2", fit.chi2)
      .add("dof", fit.dof)
      .add("constant", fit.constant)
      .add("power", fit.power)
      .add("inverse", fit.inverse)
      .add("Y_min", fit.Y_min)
      .add("Y_max", fit.Y_max)
      .done();
}

Json JsonFields::encode(const InterceptSummary& intercept) {
  return JsonFields()
      .add("alpha_s", coupling_json(intercept.alpha_s))
      .add("bfkl", intercept.bfkl)
      .add("acceptance", intercept.acceptance)
      .add("mean_ladder", intercept.mean_ladder)
      .add("asymptotic", intercept.asymptotic)
      .add("warnings", intercept.warnings)
      .done();
}

/// Only one row at a time is held as a tree, since a scan may have 100,000 of them.
template <class Row>
void append_json_rows(std::string& text, const std::string& name, const std::vector<Row>& rows) {
  text += ",\n\"" + name + "\":[";
  for (const Row& row : rows) {
    text += &row == rows.data() ? "\n" : ",\n";
    text += json_text(JsonFields::encode(row));
  }
  text += "\n]";
}

}  // namespace

std::string summary_json(const Summary& summary, const std::string& run_json) {
  std::string text = json_text(JsonFields()
                                   .add("format", Json("bfklmpi"))
                                   .add("version", 1)
                                   .add("complete", summary.complete)
                                   .add("method", summary.method)
                                   .add("q_max", summary.q_max)
                                   .add("warnings", summary.warnings)
                                   .done());
  text.pop_back();  // the object stays open
  append_json_rows(text, "points", summary.points);
  append_json_rows(text, "intercepts", summary.intercepts);
  text += ",\n\"run\":" + (run_json.empty() ? "{}" : run_json) + "}\n";
  return text;
}

}  // namespace bfkl
