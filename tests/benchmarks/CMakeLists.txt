add_executable(store_probe store_probe.cpp)
target_link_libraries(store_probe PRIVATE aza_core)
# No figure is judged here: this keeps the benchmark working.
add_test(NAME store_benchmark_runs COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/store.py all --small)
set_tests_properties(store_benchmark_runs PROPERTIES ENVIRONMENT AZA_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})

if(AZA_WINDOW)
    add_subdirectory(screen_peers)
endif()
