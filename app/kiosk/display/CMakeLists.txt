find_program(WAYLAND_SCANNER wayland-scanner REQUIRED)
set(description ${CMAKE_CURRENT_SOURCE_DIR}/protocols.xml)
# In third_party's build folder, where the linter does not look.
set(generated ${PROJECT_BINARY_DIR}/third_party/wayland)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
    OUTPUT ${generated}/keyboard_protocols.h ${generated}/keyboard_protocols.c
    COMMAND ${WAYLAND_SCANNER} client-header ${description} ${generated}/keyboard_protocols.h
    COMMAND ${WAYLAND_SCANNER} private-code ${description} ${generated}/keyboard_protocols.c
    DEPENDS ${description})
set_source_files_properties(${generated}/keyboard_protocols.c PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(aza_display STATIC ${sources} ${generated}/keyboard_protocols.c)
target_include_directories(aza_display SYSTEM PRIVATE ${generated})
target_link_libraries(aza_display PUBLIC aza_core
                      PRIVATE third_party::utf8proc third_party::wayland third_party::xkb_x11)
