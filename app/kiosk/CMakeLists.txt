add_subdirectory(cards)
add_subdirectory(display)
add_subdirectory(platform)

include(text/generate.cmake)
set(assets ${PROJECT_SOURCE_DIR}/assets)
set(generated ${PROJECT_BINARY_DIR}/generated)
file(GLOB translations CONFIGURE_DEPENDS ${assets}/translations/*.json)
find_path(AZA_INTER_FOLDER Inter-Regular.otf PATHS /usr/share/fonts/opentype/inter REQUIRED)
generate_text_keys(${generated}/app/kiosk/text/text_keys.hpp ${assets}/translations/en.json)
generate_embedded_files(${generated}/embedded.cpp ${translations} ${assets}/keyboards/layouts.json
                        ${AZA_INTER_FOLDER}/Inter-Regular.otf ${AZA_INTER_FOLDER}/Inter-SemiBold.otf)

# All that can be tested without the worker and the launcher.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS model/*.cpp screens/*.cpp text/*.cpp ui/*.cpp)
add_library(aza_screens STATIC ${sources} ${generated}/embedded.cpp)
target_include_directories(aza_screens PUBLIC ${generated})
target_link_libraries(aza_screens PUBLIC aza_core aza_platform third_party::utf8proc
                      PRIVATE third_party::fontconfig third_party::qrencode)

file(GLOB sources CONFIGURE_DEPENDS runtime/*.cpp)
add_executable(aza-kiosk main.cpp ${sources})
target_compile_definitions(aza-kiosk PRIVATE AZA_VERSION="${PROJECT_VERSION}")
target_link_libraries(aza-kiosk PRIVATE aza_cards aza_common aza_display aza_launcher aza_screens third_party::cli11)
set_source_files_properties(runtime/wiping_heap.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
