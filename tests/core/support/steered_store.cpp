#include "tests/core/support/steered_store.hpp"

#include "core/base/fault.hpp"

namespace aza::test {
namespace {

bool countdown_strikes(int& countdown) {
    return countdown > 0 && --countdown == 0;
}

void require_reachable(const Steering& steering) {
    if (steering.unreachable) {
        throw Fault(Fault::Kind::unreachable, "the test has cut the connection");
    }
}

class SteeredTransaction final : public Transaction {
public:
    SteeredTransaction(std::unique_ptr<Transaction> inner, Steering& steering, bool writer, bool flushed)
        : inner_(std::move(inner)),
          steering_(steering),
          now_(steering.now),
          writer_(writer),
          flushed_(flushed) {
        ++steering_.transactions;
        steering_.open_writers += writer_ ? 1 : 0;
    }
    ~SteeredTransaction() override { steering_.open_writers -= writer_ ? 1 : 0; }

    Time now() override { return now_; }
    std::optional<Record> get(std::string_view kind, std::string_view key) override {
        return reading().get(kind, key);
    }
    void put(const Record& record) override { changing().put(record); }
    void erase(std::string_view kind, std::string_view key) override { changing().erase(kind, key); }
    void scan(std::string_view kind, const std::function<void(const Record&)>& visit) override {
        reading().scan(kind, visit);
    }
    std::optional<AuditEntry> last_audit_entry() override { return reading().last_audit_entry(); }
    std::optional<AuditEntry> audit_entry(std::int64_t sequence) override {
        return reading().audit_entry(sequence);
    }
    void append_audit_entry(const AuditEntry& entry) override { changing().append_audit_entry(entry); }
    void scan_audit(const AuditFilter& filter, const std::function<void(const AuditEntry&)>& visit) override {
        reading().scan_audit(filter, visit);
    }

    void commit() override {
        if (!writer_) {
            reading().commit();
            return;
        }
        if (countdown_strikes(steering_.fail_commit_in)) {
            throw Fault(Fault::Kind::storage, "the test has failed this commit");
        }
        writing().commit();
        // A commit that changes nothing flushes nothing.
        if (changed_) {
            steering_.flushes += flushed_ ? 1 : 0;
            steering_.awaits_flush = !flushed_;
        }
        if (countdown_strikes(steering_.lose_answer_in)) {
            throw Fault(Fault::Kind::outcome_unknown, "the test has lost the answer to this commit");
        }
    }

private:
    Transaction& reading() {
        require_reachable(steering_);
        return *inner_;
    }
    Transaction& writing() {
        ++steering_.writes;
        if (countdown_strikes(steering_.fail_write_in) || steering_.read_only) {
            throw Fault(Fault::Kind::storage, "the test has failed this write");
        }
        return reading();
    }
    Transaction& changing() {
        changed_ = true;
        return writing();
    }

    std::unique_ptr<Transaction> inner_;
    Steering& steering_;
    Time now_;
    bool writer_;
    bool flushed_;
    bool changed_ = false;
};

class SteeredStore final : public Store {
public:
    SteeredStore(std::unique_ptr<Store> inner, Steering& steering)
        : inner_(std::move(inner)), steering_(steering) {}

    std::unique_ptr<Transaction> begin(Access access) override {
        require_reachable(steering_);
        return std::make_unique<SteeredTransaction>(inner_->begin(access), steering_, access == Access::write,
                                                    true);
    }
    std::unique_ptr<Transaction> begin_unflushed() override {
        require_reachable(steering_);
        return std::make_unique<SteeredTransaction>(inner_->begin_unflushed(), steering_, true, false);
    }
    [[nodiscard]] int connection_count() const override { return inner_->connection_count(); }

private:
    std::unique_ptr<Store> inner_;
    Steering& steering_;
};

}  // namespace

std::unique_ptr<Store> steered(std::unique_ptr<Store> store, Steering& steering) {
    return std::make_unique<SteeredStore>(std::move(store), steering);
}

}  // namespace aza::test
