file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# The readers of token files leave copies of seeds in what they free.
set(wiping_heap ${PROJECT_SOURCE_DIR}/app/kiosk/runtime/wiping_heap.cpp)
set_source_files_properties(${wiping_heap} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_executable(aza-kioskctl ${sources} ${wiping_heap})
target_link_libraries(aza-kioskctl PRIVATE aza_sso aza_common aza_core aza_token_files third_party::cli11)

# CLI11 is slow to compile, and far slower to optimise, for work that takes microseconds.
set_source_files_properties(command_line.cpp PROPERTIES
    COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE"
    COMPILE_DEFINITIONS AZA_VERSION="${PROJECT_VERSION}"
    SKIP_UNITY_BUILD_INCLUSION ON)
