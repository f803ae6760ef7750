# The program, and the layers that only it needs.

# Only the C interfaces of MPI and HDF5 are used. A module or a conda environment is found through PATH
# (mpicc, h5pcc); MPI_HOME and HDF5_ROOT override that.
find_package(MPI REQUIRED COMPONENTS C)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10 REQUIRED COMPONENTS C)
# CMake's own answer comes from a trial with h5pcc, and is "serial" whenever that cannot compile.
foreach(folder IN LISTS HDF5_INCLUDE_DIRS)
  if(EXISTS "${folder}/H5pubconf.h")
    file(STRINGS "${folder}/H5pubconf.h" hdf5_has_parallel REGEX "^#define H5_HAVE_PARALLEL 1")
  endif()
endforeach()
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL AND NOT hdf5_has_parallel)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial. Install or load one built with MPI "
                      "(Debian: libhdf5-openmpi-dev), or point HDF5_ROOT at it, and use a fresh build folder.")
endif()
find_package(spdlog REQUIRED)
find_package(CLI11 REQUIRED)
find_package(ZLIB REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

bfkl_layer(bfkl_runtime FOLDERS runtime USES bfkl spdlog::spdlog)
bfkl_layer(bfkl_plan FOLDERS scan/plan USES bfkl_summary bfkl_input bfkl_runtime)
bfkl_layer(bfkl_storage FOLDERS cluster/storage USES bfkl_plan HDF5::HDF5 MPI::MPI_C)
target_include_directories(bfkl_storage SYSTEM PUBLIC ${XXHASH_INCLUDE_DIR})
target_compile_definitions(bfkl_storage PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
# With its hints to inline, GCC refuses xxHash under -Og. They gain nothing.
target_compile_definitions(bfkl_storage PUBLIC XXH_INLINE_ALL XXH_NO_INLINE_HINTS=1)
bfkl_layer(bfkl_parallel FOLDERS cluster/parallel USES bfkl_storage)

# The commit is looked up again at every build. It has a unit of its own, so that a new one recompiles nothing else.
set(build_info "${PROJECT_BINARY_DIR}/generated/build_info.cpp")
set(build_info_command ${CMAKE_COMMAND} "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}"
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    "-DOUTPUT=${build_info}" -P "${CMAKE_CURRENT_LIST_DIR}/build_info.cmake")
execute_process(COMMAND ${build_info_command})
add_custom_target(bfkl_build_info COMMAND ${build_info_command} VERBATIM
                  BYPRODUCTS "${build_info}" COMMENT "Looking up the commit")

file(GLOB app_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
add_executable(bfklmpi ${app_sources} "${build_info}")
bfkl_unite_folders(bfklmpi)
# CLI11 takes longer to compile than the rest of the program's own folder.
set_source_files_properties("${CMAKE_CURRENT_LIST_DIR}/command_line.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(bfklmpi bfkl_build_info)
target_link_libraries(bfklmpi PRIVATE bfkl_parallel CLI11::CLI11 ZLIB::ZLIB)
set_target_properties(bfklmpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
