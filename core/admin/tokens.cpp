// The part of Administration that keeps the stock of hardware tokens.
#include <set>

#include "core/accounts/records.hpp"
#include "core/admin/administration.hpp"

namespace aza {
namespace {

TokenSummary token_summary(const Token& token, const std::optional<Account>& holder) {
    return {.serial = token.serial,
            .model = token.model,
            .hash = token.hash,
            .digits = token.digits,
            .period = token.period,
            .drift = token.clock.drift,
            .last_used = token.last_used,
            .holder = holder                 ? std::optional(holder->person)
                      : token.holder.empty() ? std::nullopt
                                             : std::optional(Person{token.holder})};
}

/// A damaged record no longer names its holder, so then every account is asked.
std::optional<Account> holder_of(Ledger& ledger, const std::optional<Token>& token, std::string_view serial) {
    if (token) {
        return token->holder.empty() ? std::nullopt : records::account_unless_damaged(ledger, token->holder);
    }
    std::optional<Account> holder;
    records::each_sound_account(ledger, [&](const Account& account) {
        if (account.holds_token(serial)) {
            holder = account;
        }
    });
    return holder;
}

}  // namespace

void Administration::import_tokens(const std::vector<otp::DeliveredToken>& delivered, Run run) {
    const auto work = [&](Ledger& ledger) {
        const SiteKey& key = site().key();
        const Secret hash_key = crypto::random_secret(crypto::key_size);
        const auto fingerprint = [&](const otp::Authenticator& token) {
            return crypto::keyed_hash(hash_key, {token.secret.view()});
        };
        std::map<std::string, std::string> serial_of_seed;
        records::each_sound_token(
            ledger, [&](const Token& token) { serial_of_seed[fingerprint(token.open(key))] = token.serial; });
        std::set<std::string> serials;
        for (const otp::DeliveredToken& token : delivered) {
            if (!serials.insert(otp::serial_key(token.serial)).second ||
                records::has_token(ledger, site().key(), token.serial)) {
                throw BadInput("the token '" + token.serial + "' is there already; no token was imported");
            }
            const auto [twin, fresh] = serial_of_seed.emplace(fingerprint(token.authenticator), token.serial);
            if (!fresh) {
                throw BadInput("the token '" + token.serial + "' has the seed of the token '" + twin->second +
                               "'; no token was imported");
            }
            if (run == Run::real) {
                records::save(ledger, key, Token::sealed(key, token, ledger.now()));
                audit(ledger, {}, "token_import", token.serial);
            }
        }
    };
    if (run == Run::dry) {
        read(work);
    } else {
        write(work);
    }
}

TokenStock Administration::tokens() {
    return read([](Ledger& ledger) {
        std::vector<Token> tokens;
        TokenStock stock;
        stock.damaged =
            records::each_sound_token(ledger, [&](const Token& token) { tokens.push_back(token); });
        std::sort(tokens.begin(), tokens.end(),
                  [](const Token& left, const Token& right) { return left.serial < right.serial; });
        for (const Token& token : tokens) {
            stock.tokens.push_back(token_summary(token, holder_of(ledger, token, token.serial)));
        }
        return stock;
    });
}

TokenRemoval Administration::remove_token(std::string_view serial) {
    return write([&](Ledger& ledger) {
        const std::optional<Token> token = records::token_unless_damaged(ledger, site().key(), serial);
        std::optional<Account> holder = holder_of(ledger, token, serial);
        if (!holder && !records::has_token(ledger, site().key(), serial)) {
            throw BadInput("there is no token '" + std::string(serial) + "'");
        }
        TokenRemoval removal{token ? token->serial : otp::serial_key(serial)};
        records::erase_token(ledger, site().key(), serial);
        if (holder) {
            // The second factor stays on, so the password alone opens nothing.
            holder->drop_token(serial);
            holder->quick_return = {};
            records::save(ledger, *holder);
            removal.holder = holder->profile();
        }
        audit(ledger, holder.value_or(Account{}), "token_remove", removal.serial);
        return removal;
    });
}

}  // namespace aza
