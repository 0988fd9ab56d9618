# The checks at the kiosk's start, which `doctor` runs too.
set(checks requirements.cpp separation.cpp system.cpp user.cpp)
add_library(aza_separation STATIC ${checks})
target_link_libraries(aza_separation PUBLIC aza_core)
if(NOT AZA_WINDOW)
    return()
endif()

# Built into the program, so that the compositor's user needs no access to where the program lies.
add_library(embed_compositor MODULE preload/embed_compositor.cpp)
target_link_libraries(embed_compositor PRIVATE third_party::xcb)
set_target_properties(embed_compositor PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(library ${CMAKE_CURRENT_BINARY_DIR}/embed_compositor.so)
set_source_files_properties(preload_library.cpp PROPERTIES
    COMPILE_DEFINITIONS AZA_PRELOAD_LIBRARY="${library}" OBJECT_DEPENDS ${library} SKIP_UNITY_BUILD_INCLUSION ON)
# Xlib's macros would break the other sources of a batch.
set_source_files_properties(xwayland.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${checks})
add_library(aza_launcher STATIC ${sources})
add_dependencies(aza_launcher embed_compositor)
target_link_libraries(aza_launcher PUBLIC aza_core aza_separation
                      PRIVATE third_party::acl third_party::systemd third_party::x11 third_party::xau)
