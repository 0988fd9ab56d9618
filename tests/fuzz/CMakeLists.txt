# The core's tests replay the seeds, with any compiler. The fuzzer itself is built by ./run, with clang.
target_sources(core_tests PRIVATE targets.cpp sso_target.cpp token_targets.cpp seeds_test.cpp entry.cpp)
target_link_libraries(core_tests PRIVATE aza_token_files)
if(AZA_SANITIZE MATCHES fuzzer-no-link)
    add_executable(fuzzer targets.cpp sso_target.cpp token_targets.cpp entry.cpp)
    target_link_libraries(fuzzer PRIVATE aza_sso_routes aza_token_files test_site -fsanitize=fuzzer)
endif()
