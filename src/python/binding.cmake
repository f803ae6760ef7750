# The target bfkl_python: the compiled part of the Python package. It lands in the build folder's python/,
# where the checkout's package finds it. If it cannot be built, a note there says why, for the package's message.
set(binding_folder "${PROJECT_BINARY_DIR}/python")
set(package_destination lib/bfklmpi/src/bfkl)  # tools/setup.py knows it too

if(NOT BFKL_BINDING OR BFKL_SANITIZE)
  set(obstacle "BFKL_BINDING is off, or BFKL_SANITIZE on")
else()
  # The first Python on the path may lack NumPy, so take the one that the tools would.
  if(NOT Python3_EXECUTABLE)
    execute_process(COMMAND "${PROJECT_SOURCE_DIR}/tools/bfkl" python -c "import sys; print(sys.executable)"
                    OUTPUT_VARIABLE tools_python OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(tools_python)
      set(Python3_EXECUTABLE "${tools_python}" CACHE FILEPATH "The Python for which the binding is built")
    endif()
  endif()
  find_package(Python3 3.10 QUIET COMPONENTS Interpreter Development.Module)
  set(PYBIND11_NOPYTHON ON)
  find_package(pybind11 CONFIG QUIET)
  if(NOT Python3_FOUND)
    set(obstacle "the headers of Python 3.10 or later were not found (Debian: python3-dev)")
  elseif(NOT pybind11_FOUND OR pybind11_VERSION VERSION_LESS 2.10)
    set(obstacle "pybind11 2.10 or later was not found (Debian: pybind11-dev)")
  endif()
endif()

if(obstacle)
  message(STATUS "Building without bfkl.Generator: ${obstacle}")
  add_custom_target(bfkl_python)
  file(GLOB stale "${binding_folder}/_binding.*")
  file(REMOVE "${binding_folder}/not_built.txt" ${stale})
  file(WRITE "${binding_folder}/not_built.txt" "${obstacle}\n")
  if(BFKL_INSTALL)
    install(FILES "${binding_folder}/not_built.txt" DESTINATION "${package_destination}" COMPONENT python)
  endif()
  return()
endif()

file(REMOVE "${binding_folder}/not_built.txt")
file(GLOB binding_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
Python3_add_library(bfkl_python MODULE WITH_SOABI ${binding_sources})
bfkl_unite_folders(bfkl_python)
target_link_libraries(bfkl_python PRIVATE bfkl_input bfkl_summary pybind11::pybind11)
# Only the module's entry point is exported, so a user's own LHAPDF in the same process cannot clash with ours.
target_link_options(bfkl_python PRIVATE "$<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>")
set_target_properties(bfkl_python PROPERTIES OUTPUT_NAME _binding LIBRARY_OUTPUT_DIRECTORY "${binding_folder}"
                      CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
if(BFKL_INSTALL)
  install(TARGETS bfkl_python DESTINATION "${package_destination}" COMPONENT python)
endif()
