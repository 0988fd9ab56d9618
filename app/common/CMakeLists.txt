file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(aza_common STATIC ${sources})
target_link_libraries(aza_common PUBLIC aza_core aza_separation)
