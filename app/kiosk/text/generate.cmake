# Sources that are made from assets/ when the build is configured.

# Writes the enumeration of all screen texts, so that a misspelt key does not compile.
function(generate_text_keys header translation)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${translation})
    file(READ ${translation} json)
    string(REGEX MATCHALL "\n +\"[a-z0-9_]+\":" keys "${json}")
    list(TRANSFORM keys REPLACE "[\n \":]" "")
    list(LENGTH keys count)
    list(JOIN keys ",\n    " names)
    list(JOIN keys "\",\n    \"" strings)
    file(CONFIGURE OUTPUT ${header} @ONLY CONTENT [[
#pragma once
#include <array>
#include <string_view>
namespace aza::kiosk {
enum class Text {
    @names@
};
inline constexpr std::array<std::string_view, @count@> text_keys{
    "@strings@"
};
}
]])
endfunction()

# Writes the source behind embedded.hpp. The assembler reads the files, which is quicker than any array.
function(generate_embedded_files source)
    foreach(path ${ARGN})
        cmake_path(GET path FILENAME name)
        string(MAKE_C_IDENTIFIER "embedded_${name}" symbol)
        string(APPEND data "asm(R\"(.pushsection .rodata\n${symbol}: .incbin \"${path}\"\n${symbol}_end:\n"
                           ".popsection)\");\nextern \"C\" [[gnu::visibility(\"hidden\")]] const char ${symbol}[];\n"
                           "extern \"C\" [[gnu::visibility(\"hidden\")]] const char ${symbol}_end[];\n")
        string(APPEND lookup "    if (name == \"${name}\") {\n        return {${symbol}, ${symbol}_end};\n    }\n")
    endforeach()
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "app/kiosk/text/embedded.hpp"
#include <stdexcept>
@data@
std::string_view aza::kiosk::embedded_file(std::string_view name) {
@lookup@
    throw std::logic_error("no such embedded file");
}
]])
    set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${ARGN}" SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
