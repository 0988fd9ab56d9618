#include "core/signin/own_authenticators.hpp"

#include "core/accounts/records.hpp"

namespace aza::signin {
namespace {

void drop_phones(AccountUpdate& update) {
    update.vault().authenticators.clear();
    update.vault().readings_open = false;
    update.account.edit_phones().clear();
    update.account.renewal_advised = false;
}

}  // namespace

bool add_authenticator(AccountUpdate& update, const NewAuthenticator& added, bool replace_phones) {
    Account& account = update.account;
    const auto* claimed = std::get_if<NewToken>(&added);
    std::optional<Token> token =
        claimed != nullptr
            ? records::token_unless_damaged(update.ledger, update.state.site.key(), claimed->serial)
            : std::nullopt;
    if (claimed != nullptr &&
        (!token || !token->holder.empty() || token->sealed_seed != claimed->sealed_seed)) {
        return false;
    }
    if (replace_phones) {
        drop_phones(update);
    }
    std::vector<EnrolledPhone>& phones = account.edit_phones();
    if (token) {
        token->holder = account.person.id;
        records::save(update.ledger, update.state.site.key(), *token);
        account.drop_token(token->serial);
        account.tokens.push_back({token->serial, token->digits, token->last_used});
        update.ledger.audit({account.person.id, "token_claim", "totp", "done", token->serial});
    } else {
        const auto& phone = std::get<NewPhone>(added);
        update.vault().authenticators.push_back({phone.authenticator.secret.clone()});
        phones.push_back({++account.enrollments, update.ledger.now(), phone.confirming_steps});
    }
    account.totp_active = true;
    account.must_enroll = false;
    update.reseal = update.proof;
    return true;
}

bool remove_authenticator(AccountUpdate& update, const AuthenticatorInfo& unwanted) {
    Account& account = update.account;
    const std::vector<AuthenticatorInfo> all = account.authenticators();
    const auto found = std::find_if(all.begin(), all.end(),
                                    [&](const AuthenticatorInfo& each) { return each.same_as(unwanted); });
    if (found == all.end()) {
        return false;
    }
    if (all.size() == 1) {
        drop_second_factor(update);
        return true;
    }
    std::vector<EnrolledPhone>& phones = account.edit_phones();
    if (unwanted.is_token()) {
        records::free_token(update.ledger, update.state.site.key(), account, unwanted.name);
    } else if (phones.size() == 1) {
        // An imported secret may stand in the vault in several readings.
        drop_phones(update);
    } else {
        std::vector<otp::Authenticator>& secrets = update.vault().authenticators;
        secrets.erase(secrets.begin() + (found - all.begin()));
        phones.erase(phones.begin() + (found - all.begin()));
    }
    update.reseal = update.proof;
    ++account.credential_changes;
    return true;
}

void drop_second_factor(AccountUpdate& update) {
    update.vault() = {};
    update.reseal = update.proof;
    Account& account = update.account;
    records::drop_authenticators(update.ledger, update.state.site.key(), account);
    account.quick_return = {};
    ++account.credential_changes;
}

}  // namespace aza::signin
