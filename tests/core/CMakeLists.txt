file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(core_tests ${sources})
target_link_libraries(core_tests PRIVATE aza_core doctest_main rapidcheck third_party::sqlite third_party::postgres)
target_compile_definitions(core_tests PRIVATE AZA_TESTS_FOLDER="${PROJECT_SOURCE_DIR}/tests")
add_test(NAME core COMMAND core_tests)
add_test(NAME core_on_postgres
         COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/tests/support/postgres.py $<TARGET_FILE:core_tests>)
