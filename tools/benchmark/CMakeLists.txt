add_executable(rung_floor EXCLUDE_FROM_ALL rung_floor.cpp)
target_include_directories(rung_floor PRIVATE .)
target_link_libraries(rung_floor PRIVATE bfkl)
set_target_properties(rung_floor PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

add_executable(library_loop EXCLUDE_FROM_ALL library_loop.cpp)
target_link_libraries(library_loop PRIVATE bfkl)
set_target_properties(library_loop PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

add_executable(dispatch_load EXCLUDE_FROM_ALL dispatch_load.cpp)
target_link_libraries(dispatch_load PRIVATE bfkl_parallel)
set_target_properties(dispatch_load PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
