find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)

# Optimising a test takes longer than running it, unless it is one of the slow ones.
add_compile_options($<IF:$<BOOL:${BFKL_SANITIZE}>,-O0,-O1>)
add_custom_target(unit_tests)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC BFKL_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC bfkl doctest::doctest rapidcheck)

# One program a folder, named test_NAME after the last part of its path.
function(bfkl_test folder)
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_support ${ARGN})
  bfkl_unite_folders(test_${name})
  add_dependencies(unit_tests test_${name})
  add_test(NAME ${name} COMMAND test_${name} $<$<BOOL:${BFKL_SANITIZE}>:--test-suite-exclude=slow>
           COMMAND_EXPAND_LISTS)
endfunction()

bfkl_test(core bfkl)
bfkl_test(physics bfkl)
bfkl_test(solver bfkl_solver)
bfkl_test(sampler/guide bfkl)
bfkl_test(sampler/trials bfkl)
bfkl_test(sampler/metropolis bfkl)
bfkl_test(measure/observables bfkl_observables)
bfkl_test(measure/events bfkl_summary)
file(GLOB processes CONFIGURE_DEPENDS LIST_DIRECTORIES ON processes/*)
foreach(process IN LISTS processes)
  bfkl_test(${process} bfkl_summary bfkl_input)
endforeach()
bfkl_test(scan/chain bfkl_summary)
set_tests_properties(chain PROPERTIES COST 100)  # the longest starts first
bfkl_test(scan/input bfkl_input)
bfkl_test(scan/intercept bfkl_intercept bfkl_solver)
bfkl_test(scan/summary bfkl_summary)
bfkl_test(scan/plan bfkl_plan)
bfkl_test(cluster/storage bfkl_storage)
bfkl_test(pins bfkl_chain)

# HepMC3's own reader, for the tests of `bfklmpi export`.
find_path(HEPMC3_INCLUDE_DIR HepMC3/ReaderAscii.h HINTS ${HEPMC3_ROOT} $ENV{HEPMC3_ROOT}
          PATHS "${PROJECT_BINARY_DIR}/external/hepmc3" PATH_SUFFIXES include)
find_library(HEPMC3_LIBRARY HepMC3 HINTS ${HEPMC3_ROOT} $ENV{HEPMC3_ROOT}
          PATHS "${PROJECT_BINARY_DIR}/external/hepmc3" PATH_SUFFIXES lib lib64)
if(HEPMC3_INCLUDE_DIR AND HEPMC3_LIBRARY)
  find_package(fmt REQUIRED)
  add_executable(read_events measure/events/reader/read_events.cpp)
  target_include_directories(read_events SYSTEM PRIVATE ${HEPMC3_INCLUDE_DIR})
  target_link_libraries(read_events PRIVATE ${HEPMC3_LIBRARY} fmt::fmt)
endif()

if(BFKL_HAVE_LHAPDF)
  add_executable(ask_lhapdf measure/events/reader/ask_lhapdf.cpp)
  target_compile_options(ask_lhapdf PRIVATE -idirafter "${LHAPDF_INCLUDE_DIR}")
  target_compile_definitions(ask_lhapdf PRIVATE BFKL_PDF_FOLDER="${PROJECT_BINARY_DIR}/external/pdf")
  target_link_libraries(ask_lhapdf PRIVATE ${LHAPDF_LIBRARY})
endif()
