#include "core/token_files/token_file.hpp"

#include "core/base/display_text.hpp"
#include "core/import/code_pages.hpp"
#include "core/import/text_file.hpp"
#include "core/import/words.hpp"
#include "core/token_files/pskc.hpp"
#include "core/token_files/token_csv.hpp"

namespace aza {
namespace {

/// UTF-8 from the code page that an XML declaration names. Any other file stays as it is.
std::string from_declared_encoding(std::string_view bytes) {
    const std::string_view declaration = bytes.substr(0, std::min(bytes.find("?>"), std::size_t{200}));
    const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (bytes.starts_with("<?xml") && quote != std::string_view::npos && !is_well_formed_utf8(bytes)) {
        const std::string_view rest = declaration.substr(quote + 1);
        const std::string name(rest.substr(0, rest.find_first_of("\"'/")));
        if (auto converted = name.empty() ? std::nullopt : convert_encoding(bytes, name);
            converted && converted->complete) {
            return std::move(converted->text);
        }
    }
    return std::string(bytes);
}

}  // namespace

std::vector<otp::DeliveredToken> parse_token_file(std::string_view bytes, const std::string& file,
                                                  const AskTransportSecret& ask) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
        throw BadInput(file + " is an archive or a workbook; take the vendor's CSV or PSKC file itself");
    }
    const std::string text = decode_text(from_declared_encoding(bytes), file, token_file_size_limit);
    const std::string_view content = without_outer_space(text);
    if (content.starts_with("-----BEGIN PGP")) {
        throw BadInput(file + " is encrypted with PGP; decrypt it first");
    }
    TokenList list(file);
    if (content.starts_with('<')) {
        read_pskc(content, ask, list);
    } else {
        read_token_csv(text, list);
    }
    return std::move(list).finish();
}

}  // namespace aza
