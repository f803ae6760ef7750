// The parts of the module bfkl._binding that have files of their own.
//
// Columns cross as plain buffers. pybind11's own arrays would tie the module to one major version of NumPy.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>
#include <stdexcept>

namespace bfkl {

namespace py = pybind11;

void bind_jets(py::module_& module);
void bind_partons(py::module_& module);
void bind_solver(py::module_& module);
void bind_tables(py::module_& module);

template <class Column>
py::bytearray copy_of(const Column& column) {
  const auto bytes = std::as_bytes(std::span(column));
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Valid while `buffer` lives.
template <class Number>
std::span<Number> numbers_in(const py::buffer_info& buffer) {
  if (buffer.ndim != 1 || buffer.itemsize != sizeof(Number) ||
      (buffer.size > 1 && buffer.strides[0] != sizeof(Number))) {
    throw std::invalid_argument("a column must be one contiguous row of 8-byte numbers");
  }
  return {static_cast<Number*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

}  // namespace bfkl
