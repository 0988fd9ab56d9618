file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(aza_launcher STATIC ${sources})
target_link_libraries(aza_launcher PUBLIC aza_core PRIVATE third_party::xau)
