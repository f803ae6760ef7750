cmake_minimum_required(VERSION 3.20)
project(hardest_gluon LANGUAGES CXX)

# An installed library is used if there is one. Otherwise it is fetched and built here.
set(BFKL_GIT_URL "" CACHE STRING "Fetch bfklmpi from this git repository, even if it is installed")
set(BFKL_GIT_TAG HEAD CACHE STRING "The commit, tag or branch to fetch")
if(NOT BFKL_GIT_URL)
  find_package(bfkl 0.1 QUIET)
endif()
if(NOT bfkl_FOUND)
  include(FetchContent)
  if(BFKL_GIT_URL)
    FetchContent_Declare(bfkl GIT_REPOSITORY "${BFKL_GIT_URL}" GIT_TAG "${BFKL_GIT_TAG}")
  elseif(EXISTS "${PROJECT_SOURCE_DIR}/../../include/bfkl/generator.hpp")  # still inside the checkout
    FetchContent_Declare(bfkl SOURCE_DIR "${PROJECT_SOURCE_DIR}/../..")
  else()
    message(FATAL_ERROR "bfkl was not found. Give -DCMAKE_PREFIX_PATH=INSTALLATION or -DBFKL_GIT_URL=URL.")
  endif()
  FetchContent_MakeAvailable(bfkl)
endif()

add_executable(hardest_gluon hardest_gluon.cpp)
target_link_libraries(hardest_gluon PRIVATE bfkl::bfkl)
