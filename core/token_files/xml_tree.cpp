#include "core/token_files/xml_tree.hpp"

#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "core/import/text_file.hpp"
#include "core/import/words.hpp"

namespace aza {
namespace {

std::string local_name(std::string_view name) {
    return std::string(name.substr(name.rfind(':') + 1));
}

class XmlTreeBuilder {
public:
    explicit XmlTreeBuilder(const std::string& file) : file_(file) {
        if (!parser_) {
            throw std::bad_alloc();
        }
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), guarded<&XmlTreeBuilder::open>, guarded<&XmlTreeBuilder::close>);
        XML_SetCharacterDataHandler(parser_.get(), guarded<&XmlTreeBuilder::add_text>);
        XML_SetStartDoctypeDeclHandler(parser_.get(), guarded<&XmlTreeBuilder::refuse_document_type>);
    }

    XmlElement parse(std::string_view text) {
        if (XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), XML_TRUE) != XML_STATUS_OK) {
            if (failure_) {
                std::rethrow_exception(failure_);
            }
            refuse(std::string("the XML is damaged or cut short (") +
                   XML_ErrorString(XML_GetErrorCode(parser_.get())) + ")");
        }
        return std::move(open_.front().children.at(0));
    }

private:
    /// No exception may pass through the C library.
    template <auto handler, class... Arguments>
    static void guarded(void* context, Arguments... arguments) {
        auto& self = *static_cast<XmlTreeBuilder*>(context);
        try {
            if (!self.failure_) {
                (self.*handler)(arguments...);
            }
        } catch (...) {
            self.failure_ = std::current_exception();
            XML_StopParser(self.parser_.get(), XML_FALSE);
        }
    }

    [[nodiscard]] std::size_t line() const { return XML_GetCurrentLineNumber(parser_.get()); }
    [[noreturn]] void refuse(const std::string& cause) const { refuse_line(file_, line(), cause); }

    void open(const char* name, const char** attributes) {
        if (open_.size() > xml_depth_limit) {
            refuse("elements are nested deeper than the limit of " + std::to_string(xml_depth_limit));
        }
        if (++elements_ > xml_element_limit) {
            refuse("more elements than the limit of " + std::to_string(xml_element_limit));
        }
        XmlElement& element = open_.emplace_back(XmlElement{local_name(name), line()});
        for (; *attributes != nullptr; attributes += 2) {
            element.attributes.emplace(attributes[0], attributes[1]);
        }
    }
    void close(const char* /*name*/) {
        XmlElement element = std::move(open_.back());
        open_.pop_back();
        open_.back().children.push_back(std::move(element));
    }
    void add_text(const char* text, int size) {
        open_.back().text.append(text, static_cast<std::size_t>(size));
    }
    void refuse_document_type(const char* /*name*/, const char* /*system*/, const char* /*id*/,
                              int /*subset*/) {
        refuse("a DOCTYPE or entity is not allowed in a token file");
    }

    const std::string& file_;
    std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                         XML_ParserFree};
    /// The first stands for the document.
    std::vector<XmlElement> open_{1};
    std::size_t elements_ = 0;
    std::exception_ptr failure_;
};

}  // namespace

const XmlElement* XmlElement::find(std::initializer_list<std::string_view> path) const {
    const XmlElement* element = this;
    for (const std::string_view wanted : path) {
        const auto child = std::find_if(element->children.begin(), element->children.end(),
                                        [&](const XmlElement& each) { return each.name == wanted; });
        if (child == element->children.end()) {
            return nullptr;
        }
        element = &*child;
    }
    return element;
}

std::string_view XmlElement::text_at(std::initializer_list<std::string_view> path) const {
    const XmlElement* element = find(path);
    return element != nullptr ? without_outer_space(element->text) : "";
}

std::string_view XmlElement::attribute_at(std::initializer_list<std::string_view> path,
                                          const std::string& attribute) const {
    const XmlElement* element = find(path);
    return element != nullptr && element->attributes.contains(attribute)
               ? without_outer_space(element->attributes.at(attribute))
               : "";
}

XmlElement parse_xml(std::string_view text, const std::string& file) {
    return XmlTreeBuilder(file).parse(text);
}

}  // namespace aza
