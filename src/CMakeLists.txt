# A layer is a static library made of whole folders. It links only layers above it in this file.
function(bfkl_layer name)
  cmake_parse_arguments(layer "" "" "FOLDERS;USES" ${ARGN})
  list(TRANSFORM layer_FOLDERS PREPEND "${PROJECT_SOURCE_DIR}/src/")
  list(TRANSFORM layer_FOLDERS APPEND "/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${layer_FOLDERS})
  add_library(${name} STATIC ${sources})
  bfkl_unite_folders(${name})
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                            "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>")
  target_link_libraries(${name} PUBLIC ${layer_USES})
endfunction()

find_package(Threads REQUIRED)
# Xor3 came in 1.0.3. Debian gives that version a CMake package; Highway itself has had one since 1.0.4.
find_package(hwy 1.0.3 REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

# The installed library.
bfkl_layer(bfkl FOLDERS core physics sampler/guide sampler/trials sampler/metropolis USES hwy::hwy Threads::Threads)
add_library(bfkl::bfkl ALIAS bfkl)
target_compile_features(bfkl PUBLIC cxx_std_20)
target_include_directories(bfkl SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})

# A library of its own, so that only those who want jets link FastJet, which is under the GPL.
bfkl_layer(bfkl_jets FOLDERS measure/jets USES bfkl)
add_library(bfkl::jets ALIAS bfkl_jets)
set_target_properties(bfkl_jets PROPERTIES EXPORT_NAME jets)
include(measure/jets/fastjet.cmake)

if(NOT BFKL_PROGRAM AND NOT BFKL_BINDING)
  return()
endif()

find_package(fmt REQUIRED)
# Asking for 3.4 would rule out Eigen 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

bfkl_layer(bfkl_solver FOLDERS solver USES bfkl fmt::fmt Eigen3::Eigen Boost::headers)
# Eigen and Boost.Math take longer to compile than the rest of a folder.
set_source_files_properties(solver/linear_algebra.cpp solver/gauss_rule.cpp measure/observables/lack_of_fit.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
bfkl_layer(bfkl_observables FOLDERS measure/results measure/observables measure/source measure/process
           USES bfkl fmt::fmt Eigen3::Eigen)
bfkl_layer(bfkl_events FOLDERS measure/events USES bfkl_observables bfkl_jets)
bfkl_layer(bfkl_own FOLDERS measure/own USES bfkl_observables bfkl_jets ${CMAKE_DL_LIBS})
bfkl_layer(bfkl_processes FOLDERS processes processes/* USES bfkl_events bfkl_solver)
bfkl_layer(bfkl_chain FOLDERS scan/chain USES bfkl_processes bfkl_own)
bfkl_layer(bfkl_input FOLDERS scan/input USES bfkl_chain tomlplusplus::tomlplusplus Boost::headers)
include(scan/input/lhapdf.cmake)
include(scan/input/observable.cmake)
bfkl_layer(bfkl_intercept FOLDERS scan/intercept USES bfkl fmt::fmt)
bfkl_layer(bfkl_summary FOLDERS scan/summary USES bfkl_input bfkl_intercept nlohmann_json::nlohmann_json)
include(python/binding.cmake)
if(BFKL_PROGRAM)
  include(app/program.cmake)
endif()
