add_library(doctest_main STATIC doctest_main.cpp)

add_subdirectory(core)
