file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(aza_core STATIC ${sources})
target_link_libraries(aza_core
    PUBLIC third_party::json
    PRIVATE third_party::sodium third_party::oath third_party::crypt third_party::sqlite third_party::postgres
            third_party::utf8proc third_party::zxcvbn third_party::csv)
