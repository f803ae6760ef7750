# What `cmake --install` and CPack give. See docs/install.md.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The library, for find_package(bfkl).
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/bfkl")
install(TARGETS bfkl bfkl_jets EXPORT bfkl INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/bfkl TYPE INCLUDE)
install(EXPORT bfkl NAMESPACE bfkl:: FILE bfkl-targets.cmake DESTINATION "${package_folder}")
file(CONFIGURE OUTPUT package/bfkl-config.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(hwy 1.0.3 HINTS "@hwy_DIR@")
include("${CMAKE_CURRENT_LIST_DIR}/bfkl-targets.cmake")
]])
write_basic_package_version_file(package/bfkl-config-version.cmake COMPATIBILITY SameMinorVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_folder}")

if(NOT BFKL_PROGRAM)
  return()
endif()

# The program keeps the paths of libraries from a module or a conda environment.
set_target_properties(bfklmpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS bfklmpi)
install(DIRECTORY jobs DESTINATION "${CMAKE_INSTALL_DATADIR}/bfklmpi" USE_SOURCE_PERMISSIONS
        REGEX "\\.(h5|journal|out)$" EXCLUDE)
install(DIRECTORY "${PROJECT_BINARY_DIR}/external/pdf" DESTINATION "${CMAKE_INSTALL_DATADIR}/bfklmpi" OPTIONAL)
install(DIRECTORY docs TYPE DOC PATTERN "build*" EXCLUDE)
install(FILES README.md CITATION.cff TYPE DOC)

# Installs a relative link, so that the installation can be moved. Both paths are under the prefix.
function(bfkl_install_link link target)
  get_filename_component(folder "${link}" DIRECTORY)
  file(RELATIVE_PATH relative "/${folder}" "/${target}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/links/${folder}")
  file(CREATE_LINK "${relative}" "${PROJECT_BINARY_DIR}/links/${link}" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/links/${link}" DESTINATION "${folder}")
endfunction()

# The Python tools keep the layout of tools/. Under the prefix /usr, Debian's Python finds them by the second link.
install(PROGRAMS tools/bfkl DESTINATION lib/bfklmpi)
install(DIRECTORY tools/src/bfkl DESTINATION lib/bfklmpi/src PATTERN __pycache__ EXCLUDE)
bfkl_install_link(bin/bfkl lib/bfklmpi/bfkl)
bfkl_install_link(lib/python3/dist-packages/bfkl lib/bfklmpi/src/bfkl)
bfkl_install_link(lib/bfklmpi/src/bfkl/pdf share/bfklmpi/pdf)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The bfklmpi maintainers" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "An MPI program that samples BFKL gluon ladders and extracts the Pomeron
intercept, with its job scripts, a C++ library and a Python package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# dpkg-shlibdeps finds the shared libraries. It cannot see mpirun, or that the CMake package needs Highway's.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libhwy-dev (>= 1.0.3)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-h5py, python3-matplotlib, python3-scipy, python3-xxhash, python3-yaml")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "hdf5-tools, g++, libfastjet-dev")
include(CPack)
