add_executable(library_loop EXCLUDE_FROM_ALL library_loop.cpp)
target_link_libraries(library_loop PRIVATE bfkl)

add_executable(dispatch_load EXCLUDE_FROM_ALL dispatch_load.cpp)
target_link_libraries(dispatch_load PRIVATE bfkl_parallel)

set_target_properties(library_loop dispatch_load PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
