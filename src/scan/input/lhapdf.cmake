# LHAPDF (for [collider]) is used when found. It is under the GPL. An installed one comes first: that of
# LHAPDF_ROOT, of lhapdf-config or of CMake's usual places. Last comes the one that jobs/run.sh fetches.
option(BFKL_LHAPDF "Use LHAPDF if it is found" ON)
set(external "${PROJECT_BINARY_DIR}/external")
set(lhapdf_source "${CMAKE_CURRENT_LIST_DIR}/lhapdf.cpp")
# Its headers open the namespace std, so they cannot share a unit with ours.
set_source_files_properties("${lhapdf_source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

set(BFKL_HAVE_LHAPDF OFF CACHE INTERNAL "")
if(BFKL_LHAPDF)
  find_program(lhapdf_config lhapdf-config)
  get_filename_component(beside_config "${lhapdf_config}/../.." ABSOLUTE)
  set(roots ${LHAPDF_ROOT} $ENV{LHAPDF_ROOT} "${beside_config}")
  find_path(LHAPDF_INCLUDE_DIR LHAPDF/LHAPDF.h HINTS ${roots} PATHS "${external}/lhapdf" PATH_SUFFIXES include)
  if(NOT LHAPDF_INCLUDE_DIR STREQUAL "${external}/lhapdf/include")
    find_library(LHAPDF_LIBRARY LHAPDF HINTS ${roots} PATH_SUFFIXES lib lib64)
  endif()
  # One built with --enable-mpi broadcasts every file that it opens. Rank 0 alone reads a set, and a single
  # process or Python never starts MPI, so it would hang or abort.
  if(LHAPDF_LIBRARY)
    file(STRINGS "${LHAPDF_LIBRARY}" lhapdf_broadcasts REGEX "MPI_Bcast" LIMIT_COUNT 1)
  endif()
  if(lhapdf_broadcasts)
    message(WARNING "${LHAPDF_LIBRARY} is built with MPI, and is passed over. Name another in LHAPDF_ROOT, or let "
                    "jobs/run.sh fetch one.")
    unset(LHAPDF_LIBRARY CACHE)
    unset(LHAPDF_INCLUDE_DIR CACHE)
    find_path(LHAPDF_INCLUDE_DIR LHAPDF/LHAPDF.h PATHS "${external}/lhapdf/include" NO_DEFAULT_PATH)
  endif()
  # The fetched one is linked statically, so that an installed program does not need the build folder.
  if(LHAPDF_INCLUDE_DIR STREQUAL "${external}/lhapdf/include")
    find_library(LHAPDF_LIBRARY libLHAPDF.a PATHS "${external}/lhapdf/lib" NO_DEFAULT_PATH)
  endif()
endif()
if(NOT BFKL_LHAPDF OR NOT LHAPDF_INCLUDE_DIR OR NOT LHAPDF_LIBRARY)
  message(STATUS "Building without [collider]: LHAPDF is off or was not found")
  return()
endif()

message(STATUS "Found LHAPDF: ${LHAPDF_LIBRARY}")
set(BFKL_HAVE_LHAPDF ON CACHE INTERNAL "")
# On this one file, so that little is built again when LHAPDF arrives.
set_source_files_properties("${lhapdf_source}" PROPERTIES
                            COMPILE_DEFINITIONS "BFKL_HAVE_LHAPDF;BFKL_PDF_FOLDER=\"${external}/pdf\""
                            COMPILE_OPTIONS "-idirafter;${LHAPDF_INCLUDE_DIR}")
target_link_libraries(bfkl_input PUBLIC ${LHAPDF_LIBRARY})
