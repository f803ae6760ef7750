// Parton densities, for Python.
#pragma once

#include <pybind11/pybind11.h>

namespace bfkl {

void bind_partons(pybind11::module_& module);

}  // namespace bfkl
