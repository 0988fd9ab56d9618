# Optimising test code takes longer than running it. A benchmark adds -O2 for itself.
add_compile_options("$<$<CONFIG:Release>:-O0;-U_FORTIFY_SOURCE>")

add_library(doctest_main STATIC doctest_main.cpp)

# Registers a folder of pytest files, relative to the caller, as one CTest test. Further arguments go before the
# command.
function(add_pytest name folder)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    add_test(NAME ${name} COMMAND ${ARGN} /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
             --rootdir ${PROJECT_SOURCE_DIR}/tests --confcutdir ${PROJECT_SOURCE_DIR}/tests ${folder})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT AZA_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                         SKIP_RETURN_CODE 77)
endfunction()

add_subdirectory(core)
add_subdirectory(crashes)
add_subdirectory(fixtures)
add_subdirectory(fuzz)
add_subdirectory(sso)
add_subdirectory(benchmarks)
add_pytest(admin admin)
if(AZA_WINDOW)
    add_subdirectory(launcher)
    add_subdirectory(screens)
    add_subdirectory(platform)
    add_pytest(guard guard)
    add_pytest(terminals terminals)
    add_subdirectory(window)
    # The longest suites start first.
    set_tests_properties(guard PROPERTIES COST 400)
    set_tests_properties(admin terminals PROPERTIES COST 200)
endif()
