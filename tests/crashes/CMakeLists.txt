# A program of its own, because it replaces some of the C library's functions.
add_executable(crash_tests crashes_test.cpp flushes_test.cpp mishap.cpp scenarios.cpp)
target_link_libraries(crash_tests PRIVATE test_practice)
add_test(NAME crashes COMMAND crash_tests)
