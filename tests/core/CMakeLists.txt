file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_site STATIC ${support})
target_link_libraries(test_site PUBLIC aza_core PRIVATE third_party::sqlite third_party::postgres)

set(practice ${CMAKE_CURRENT_SOURCE_DIR}/rules/practice.cpp ${CMAKE_CURRENT_SOURCE_DIR}/rules/legacy_profile.cpp)
add_library(test_practice STATIC ${practice})
target_link_libraries(test_practice PUBLIC test_site doctest_main)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${support} ${practice})
add_executable(core_tests ${sources})
target_link_libraries(core_tests PRIVATE test_practice rapidcheck)
target_compile_definitions(core_tests PRIVATE AZA_TESTS_FOLDER="${PROJECT_SOURCE_DIR}/tests")
add_test(NAME core COMMAND core_tests)
add_test(NAME core_on_postgres
         COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/tests/support/postgres.py $<TARGET_FILE:core_tests>)
set_tests_properties(core_on_postgres PROPERTIES COST 200)
