# FastJet (for jets) is used when found. It is under the GPL.
# Name another installation in CMAKE_PREFIX_PATH, or in FASTJET_ROOT.
option(BFKL_FASTJET "Use FastJet if it is found" ON)

# Defines BFKL_HAVE_<name> for the target and its users here, and the variable of that name for the tests.
function(bfkl_optional_library target name header library feature)
  set(BFKL_HAVE_${name} OFF CACHE INTERNAL "")
  if(NOT BFKL_${name})
    message(STATUS "Building without ${feature}: BFKL_${name} is off")
    return()
  endif()
  set(roots ${${name}_ROOT} $ENV{${name}_ROOT})
  find_path(${name}_INCLUDE_DIR ${header} HINTS ${roots} PATH_SUFFIXES include)
  find_library(${name}_LIBRARY ${library} HINTS ${roots} PATH_SUFFIXES lib lib64)
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(STATUS "Building without ${feature}: the library ${library} or its headers were not found")
    return()
  endif()
  message(STATUS "Found ${library}: ${${name}_LIBRARY}")
  set(BFKL_HAVE_${name} ON CACHE INTERNAL "")
  target_compile_definitions(${target} PUBLIC "$<BUILD_INTERFACE:BFKL_HAVE_${name}>")
  target_include_directories(${target} SYSTEM PUBLIC "$<BUILD_INTERFACE:${${name}_INCLUDE_DIR}>")
  target_link_libraries(${target} PUBLIC ${${name}_LIBRARY})
endfunction()
