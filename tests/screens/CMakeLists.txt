add_library(screen_scenes STATIC administration_scenes.cpp real_grant.cpp scenes.cpp)
target_link_libraries(screen_scenes PUBLIC aza_screens PRIVATE test_site)

add_executable(screen_gallery gallery.cpp)
target_link_libraries(screen_gallery PRIVATE screen_scenes)

add_executable(screen_tests administration_test.cpp input_test.cpp layout_test.cpp model_test.cpp
               open_work_test.cpp preferences_test.cpp)
target_link_libraries(screen_tests PRIVATE screen_scenes doctest_main rapidcheck)

# The server picks its own number, which xvfb-run cannot do without a race.
add_test(NAME screens COMMAND /usr/bin/python3 -B -m support.on_display $<TARGET_FILE:screen_tests>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests)
add_pytest(screen_pictures .)

add_test(NAME tour COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/tests/tour.py ${PROJECT_BINARY_DIR}/tour)
set_tests_properties(tour PROPERTIES ENVIRONMENT AZA_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
