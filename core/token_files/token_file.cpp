#include "core/token_files/token_file.hpp"

#include "core/import/text_file.hpp"
#include "core/import/words.hpp"
#include "core/token_files/pskc.hpp"
#include "core/token_files/token_csv.hpp"

namespace aza {

std::vector<otp::DeliveredToken> parse_token_file(std::string_view bytes, const std::string& file,
                                                  const AskTransportSecret& ask) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
        throw BadInput(file + " is an archive or a workbook; take the vendor's CSV or PSKC file itself");
    }
    const std::string text = decode_text(bytes, file, token_file_size_limit);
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
