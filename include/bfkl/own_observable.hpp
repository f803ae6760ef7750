// An observable of your own, which bfklmpi fills from every accepted ladder of a run. It needs no library.
//
//   struct Rungs {
//     bfkl::own::Mean count{"count", "gluons in a ladder"};
//     void fill(const bfkl::own::Event& event) const { count.fill(event.gluons().size()); }
//   };
//   BFKL_OWN_OBSERVABLE(Rungs)
//
// Each thread makes its own object. What `fill` does must depend on the event alone. To stop the run with a
// message, throw an exception. See docs/own-observable.md.
#pragma once

#include <cstddef>
#include <exception>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "bfkl/jets.hpp"
#include "bfkl/ladder.hpp"

namespace bfkl::own {

/// Between bfklmpi and an observable pass only plain data and no exceptions, so their compilers may differ.
/// Built observables rely on these layouts, and those of Propagator, Gluon and Jet. Members may be appended
/// to EventData and Host; any other change needs an entry point with a new number.
namespace abi {

struct EventData {
  double Y;
  const double* y_a;  ///< null without a collider
  const Propagator* propagators;
  const Gluon* gluons;
  std::size_t gluon_count;
  const Jet* jets;
  std::size_t jet_count;
  bool has_jets;
  const int* flavours;  ///< two
  const double* weights;
  const char* const* weight_names;
  std::size_t weight_count;
  const double* fields;
  const char* const* field_names;
  std::size_t field_count;
};

struct Declaration {
  const char* name;
  const char* description;
  const char* units;
  bool is_histogram;
  const double* edges;
  std::size_t edge_count;
};

struct Host {
  void* context;
  std::size_t (*declare)(void* context, const Declaration* declaration);  ///< returns the result's number
  void (*fill)(void* context, std::size_t result, double x, double factor);
  void (*fail)(void* context, const char* message);
};

struct Module {
  void* (*create)(const Host* host);
  void (*fill)(const Host* host, const void* observable, const EventData* event);
  void (*destroy)(void* observable);
};

/// Set while an observable's members are being made.
inline thread_local const Host* declaring = nullptr;

class Result {
 public:
  explicit Result(const Declaration& declaration)
      : host_(declaring), number_(host_ != nullptr ? host_->declare(host_->context, &declaration) : 0) {}

  void fill(double x, double factor) const {
    if (host_ == nullptr) throw std::logic_error("a Mean or Histogram must be a member of the observable");
    host_->fill(host_->context, number_, x, factor);
  }

 private:
  const Host* host_;
  std::size_t number_;
};

}  // namespace abi

/// One accepted ladder, valid during `fill`. Its weight is applied for you. Momenta are in GeV, rapidities
/// run from 0 to Y, and the first propagator lies along x.
class Event {
 public:
  explicit Event(const abi::EventData& data) : data_(&data) {}

  /// The rapidity between the two ends. In a bin of Y, each ladder has its own.
  double Y() const { return data_->Y; }

  /// In rising rapidity. Between free ends there may be none.
  std::span<const Gluon> gluons() const { return {data_->gluons, data_->gluon_count}; }

  /// One more than gluons. The tagged jets of a dijet carry minus the first, and the last.
  std::span<const Propagator> propagators() const { return {data_->propagators, data_->gluon_count + 1}; }

  /// In rising rapidity. Jet events have those that pass their cuts, among all partons. Other events have
  /// those among the gluons, and throw unless the input has [jets].
  std::span<const Jet> jets() const {
    if (!data_->has_jets) throw std::logic_error("event.jets() needs a [jets] table in the input");
    return {data_->jets, data_->jet_count};
  }

  /// The ladder's weight, and then its further weights in the same unit, such as those of other scales. The
  /// names are those of the event files, from "Default" on.
  std::span<const double> weights() const { return {data_->weights, data_->weight_count}; }
  std::span<const char* const> weight_names() const { return {data_->weight_names, data_->weight_count}; }

  /// A column of the result file's /events, such as "mu_r". Throws if the process has none of that name.
  double record(const std::string& name) const {
    for (std::size_t i = 0; i < data_->field_count; ++i) {
      if (name == data_->field_names[i]) return data_->fields[i];
    }
    throw std::logic_error("the events of this input have no record(\"" + name + "\")");
  }

  // The rest throw unless the input has [collider].

  /// The first end's rapidity in the laboratory: add it to any other.
  double y_a() const { return *at_collider("y_a").y_a; }

  /// The angle by which the event files turn the ladder about the beams.
  double azimuth() const { return record("azimuth"); }

  /// The PDG numbers of the first and the second end, which are those of the partons along -z and along +z.
  std::span<const int, 2> flavours() const {
    return std::span<const int, 2>(at_collider("flavours").flavours, 2);
  }

 private:
  const abi::EventData& at_collider(const char* what) const {
    if (data_->y_a != nullptr) return *data_;
    throw std::logic_error(std::string("event.") + what + "() needs a [collider] table in the input");
  }

  const abi::EventData* data_;
};

/// The weighted mean of the x that it is filled with. A ladder may fill it once, often or not at all.
class Mean {
 public:
  /// A name has letters, digits and "_", and starts with a letter. `units` are those of x, such as "GeV".
  explicit Mean(const std::string& name, const std::string& description = "", const std::string& units = "1")
      : result_({name.c_str(), description.c_str(), units.c_str(), false, nullptr, 0}) {}

  /// `factor` multiplies the ladder's weight for this entry.
  void fill(double x, double factor = 1) const { result_.fill(x, factor); }

 private:
  abi::Result result_;
};

/// Entries a ladder, per unit of x. A bin holds its lower edge, and the last one its upper edge too. An x
/// outside the edges is left out.
class Histogram {
 public:
  /// `edges` rise. The rest is as for a Mean.
  Histogram(const std::string& name, const std::vector<double>& edges, const std::string& description = "",
            const std::string& units = "1")
      : result_({name.c_str(), description.c_str(), units.c_str(), true, edges.data(), edges.size()}) {}

  void fill(double x, double factor = 1) const { result_.fill(x, factor); }

 private:
  abi::Result result_;
};

/// The edges of `bins` equal bins.
inline std::vector<double> equal_bins(int bins, double low, double high) {
  std::vector<double> edges{low};
  for (int edge = 1; edge <= bins; ++edge)
    edges.push_back(edge < bins ? low + (high - low) * edge / bins : high);
  return edges;
}

namespace abi {

template <class Action>
void report_exceptions(const Host* host, Action action) try {
  action();
} catch (const std::exception& error) {
  host->fail(host->context, error.what());
} catch (const char* text) {
  host->fail(host->context, text);
} catch (...) {
  host->fail(host->context, "something that is not a std::exception");
}

template <class Observable>
constexpr Module module_of{
    [](const Host* host) {
      void* observable = nullptr;
      declaring = host;
      report_exceptions(host, [&] { observable = new Observable(); });
      declaring = nullptr;
      return observable;
    },
    [](const Host* host, const void* observable, const EventData* event) {
      static_assert(
          requires(const Observable own, const Event e) { own.fill(e); },
          "the observable needs a public `void fill(const bfkl::own::Event& event) const`");
      report_exceptions(host, [&] { static_cast<const Observable*>(observable)->fill(Event(*event)); });
    },
    [](void* observable) { delete static_cast<Observable*>(observable); }};

}  // namespace abi
}  // namespace bfkl::own

/// Stands once in the file, after the type.
#define BFKL_OWN_OBSERVABLE(Observable)                                                                     \
  extern "C" __attribute__((visibility("default"))) const bfkl::own::abi::Module* bfkl_own_observable_1() { \
    return &bfkl::own::abi::module_of<Observable>;                                                          \
  }
