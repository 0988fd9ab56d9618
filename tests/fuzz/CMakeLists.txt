# The core's tests replay the seeds, with any compiler. The fuzzer itself is built by ./run, with clang.
target_sources(core_tests PRIVATE targets.cpp seeds_test.cpp entry.cpp)
if(AZA_SANITIZE MATCHES fuzzer-no-link)
    add_executable(fuzzer targets.cpp entry.cpp)
    target_link_libraries(fuzzer PRIVATE test_site -fsanitize=fuzzer)
endif()
