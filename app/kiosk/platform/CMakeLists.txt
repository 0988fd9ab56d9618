find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(aza_platform STATIC ${sources})
target_link_libraries(aza_platform
    PUBLIC aza_core third_party::imgui
    PRIVATE third_party::glfw third_party::glad third_party::x11 third_party::xkb_x11 third_party::utf8proc Threads::Threads)
