foreach(preload texture_counter time_skipper)
    add_library(${preload} MODULE ${preload}.cpp)
    set_target_properties(${preload} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()

add_pytest(window .)
if(CMAKE_BUILD_TYPE STREQUAL "Release")
    add_pytest(hardening release_hardening.py)
endif()
