# FastJet (for jets) is used when found. It is under the GPL.
# Name another installation in CMAKE_PREFIX_PATH, or in FASTJET_ROOT.
option(BFKL_FASTJET "Use FastJet if it is found" ON)
find_path(FASTJET_INCLUDE_DIR fastjet/ClusterSequence.hh HINTS ${FASTJET_ROOT} $ENV{FASTJET_ROOT} PATH_SUFFIXES include)
find_library(FASTJET_LIBRARY fastjet HINTS ${FASTJET_ROOT} $ENV{FASTJET_ROOT} PATH_SUFFIXES lib lib64)
if(NOT BFKL_FASTJET OR NOT FASTJET_INCLUDE_DIR OR NOT FASTJET_LIBRARY)
  message(STATUS "Building without jets: FastJet is off or was not found")
  return()
endif()

message(STATUS "Found fastjet: ${FASTJET_LIBRARY}")
target_compile_definitions(bfkl_jets PUBLIC "$<BUILD_INTERFACE:BFKL_HAVE_FASTJET>")
target_include_directories(bfkl_jets SYSTEM PUBLIC "$<BUILD_INTERFACE:${FASTJET_INCLUDE_DIR}>")
target_link_libraries(bfkl_jets PUBLIC ${FASTJET_LIBRARY})
