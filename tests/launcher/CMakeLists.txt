add_executable(launcher_driver driver.cpp)
target_link_libraries(launcher_driver PRIVATE aza_launcher)
add_pytest(launcher .)
