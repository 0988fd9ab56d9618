# A library of its own, so that the kiosk carries none of it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(aza_sso STATIC ${sources})
target_link_libraries(aza_sso PUBLIC aza_core PRIVATE third_party::libcrypto third_party::sodium)
