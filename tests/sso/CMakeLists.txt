# The rules run among the core's tests, and so on both stores and under the sanitizers.
file(GLOB rules CONFIGURE_DEPENDS *_test.cpp)
target_sources(core_tests PRIVATE ${rules} sso_practice.cpp)
target_link_libraries(core_tests PRIVATE aza_sso_routes)

add_executable(sso_terminal terminal.cpp)
target_link_libraries(sso_terminal PRIVATE aza_core)

add_pytest(sso test_service.py)

# No figure is judged here: this keeps the benchmark working.
add_test(NAME sso_benchmark_runs COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/tests/benchmarks/sso.py --small)
set_tests_properties(sso_benchmark_runs PROPERTIES ENVIRONMENT AZA_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
