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

# One program a folder, named test_FOLDER.
function(bfkl_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support ${ARGN})
  bfkl_unite_folders(test_${folder})
  add_dependencies(unit_tests test_${folder})
  add_test(NAME ${folder} COMMAND test_${folder} $<$<BOOL:${BFKL_SANITIZE}>:--test-suite-exclude=slow>
           COMMAND_EXPAND_LISTS)
endfunction()

bfkl_test(core bfkl)
bfkl_test(physics bfkl)
bfkl_test(trials bfkl)
bfkl_test(metropolis bfkl)
bfkl_test(collider bfkl)
bfkl_test(solver bfkl_solver)
bfkl_test(paper bfkl_summary)
bfkl_test(events bfkl_summary)
bfkl_test(chain bfkl_summary)
set_tests_properties(chain PROPERTIES COST 100)  # the longest starts first
bfkl_test(pins bfkl_chain)
bfkl_test(intercept bfkl_intercept bfkl_solver)
bfkl_test(summary bfkl_summary)
bfkl_test(input bfkl_input)
bfkl_test(plan bfkl_plan)
bfkl_test(storage bfkl_storage)

# HepMC3's own reader, for the tests of `bfklmpi export`.
if(BFKL_HAVE_HEPMC3)
  add_executable(read_events events/reader/read_events.cpp)
  target_link_libraries(read_events PRIVATE bfkl_events)
endif()

if(BFKL_HAVE_LHAPDF)
  add_executable(ask_lhapdf events/reader/ask_lhapdf.cpp)
  target_compile_options(ask_lhapdf PRIVATE -idirafter "${LHAPDF_INCLUDE_DIR}")
  target_compile_definitions(ask_lhapdf PRIVATE BFKL_PDF_FOLDER="${PROJECT_BINARY_DIR}/external/pdf")
  target_link_libraries(ask_lhapdf PRIVATE ${LHAPDF_LIBRARY})
endif()
