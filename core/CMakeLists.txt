file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/core/sso/[^/]*$")
file(GLOB token_files CONFIGURE_DEPENDS token_files/*.cpp)
list(REMOVE_ITEM sources ${token_files})
add_library(aza_core STATIC ${sources})
target_link_libraries(aza_core
    PUBLIC third_party::json
    PRIVATE third_party::sodium third_party::oath third_party::crypt third_party::sqlite third_party::postgres
            third_party::utf8proc third_party::zxcvbn third_party::csv)

# Apart, so that only the admin tool holds an XML reader.
add_library(aza_token_files STATIC ${token_files})
target_link_libraries(aza_token_files
    PUBLIC aza_core
    PRIVATE third_party::expat third_party::libcrypto third_party::sodium)

add_subdirectory(sso)
