// The solver, for Python.
#pragma once

#include <pybind11/pybind11.h>

namespace bfkl {

void bind_solver(pybind11::module_& module);

}  // namespace bfkl
