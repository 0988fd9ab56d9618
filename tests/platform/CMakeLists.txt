add_executable(platform_probe probe.cpp)
target_link_libraries(platform_probe PRIVATE aza_platform)
add_pytest(platform .)
