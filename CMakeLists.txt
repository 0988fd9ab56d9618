cmake_minimum_required(VERSION 3.25)
project(aza-kiosk VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Two-factor sign-in for shared terminals in medical practices")

option(AZA_TESTS "Build the tests and benchmarks" OFF)
option(AZA_WINDOW "Build the kiosk itself, beside the core and the admin tool" ON)
option(AZA_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)
set(AZA_SANITIZE "" CACHE STRING "A value for -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -D_FORTIFY_SOURCE=3")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-fstack-protector-strong -fstack-clash-protection)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(-pie LINKER:-z,relro,-z,now,-z,noexecstack,--as-needed)
if(AZA_SANITIZE)
    add_compile_options(-fsanitize=${AZA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${AZA_SANITIZE})
endif()

add_subdirectory(third_party)

# Everything from here on is the project's own code. Designated initialisers leave fields out on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wformat=2 -Wno-missing-field-initializers)
if(AZA_WARNINGS_AS_ERRORS)
    add_compile_options(-Werror)
endif()
include_directories(${PROJECT_SOURCE_DIR})

add_subdirectory(core)
add_subdirectory(app)
if(AZA_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
