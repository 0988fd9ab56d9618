// Guarantee: a document type is refused before anything in it is read, so no entity is ever expanded and no
// other file or address is opened.
#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace aza {

constexpr std::size_t xml_depth_limit = 32;
constexpr std::size_t xml_element_limit = 200'000;

/// Names have no namespace prefix: vendors differ in them, and some declare none.
struct XmlElement {
    std::string name;
    std::size_t line = 0;
    std::map<std::string, std::string> attributes;
    std::string text;
    std::vector<XmlElement> children;

    /// The first descendant along these names, or null.
    [[nodiscard]] const XmlElement* find(std::initializer_list<std::string_view> path) const;
    /// These two are trimmed, and empty for what is absent.
    [[nodiscard]] std::string_view text_at(std::initializer_list<std::string_view> path) const;
    [[nodiscard]] std::string_view attribute_at(std::initializer_list<std::string_view> path,
                                                const std::string& attribute) const;
};

/// The text is UTF-8, whatever it declares. Throws BadInput.
XmlElement parse_xml(std::string_view text, const std::string& file);

}  // namespace aza
