#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <functional>
#include <string>
#include <vector>

#include "oddsmith/options.hpp"

/// The module oddsmith._core, which oddsmith/_core.pyi declares. It is thin: the Python package
/// gives it its form.
namespace oddsmith::python {

namespace nb = nanobind;

/// Whatever takes a `Call` runs without the interpreter's lock.
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

/// The options of one call, with the flag that stops it.
struct Call : Options {
  Call() { interrupt = &stopped; }
  std::atomic<bool> stopped = false;
};

using Atoms = std::vector<std::string>;

/// A result in its three forms, each made when it is asked for.
struct Report {
  std::function<std::string()> json;
  std::function<std::string()> text;
  std::function<std::string()> html;
};

void bind_inference(nb::module_& core);
void bind_programs(nb::module_& core);
void bind_networks(nb::module_& core);
void bind_diagrams(nb::module_& core);

}  // namespace oddsmith::python
