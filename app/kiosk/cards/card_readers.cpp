#include "app/kiosk/cards/card_readers.hpp"

#include <sys/eventfd.h>
#include <winscard.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstring>
#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "core/base/descriptor.hpp"

namespace aza::cards {
namespace {

using Steady = std::chrono::steady_clock;

constexpr std::chrono::seconds reconnect_interval{2};
/// A card at the edge of the field comes and goes faster than any hand could move it.
constexpr std::chrono::milliseconds shortest_absence{300};
/// The reader whose changes are readers being plugged in and out.
constexpr const char* any_new_reader = R"(\\?PnP?\Notification)";

/// Nothing for a card that states no id, as those in a contact slot do.
std::optional<Card> read_card(SCARDCONTEXT context, const char* reader) {
    SCARDHANDLE card = 0;
    DWORD protocol = 0;
    if (SCardConnect(context, reader, SCARD_SHARE_SHARED, SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1, &card,
                     &protocol) != SCARD_S_SUCCESS) {
        return std::nullopt;
    }
    // GET DATA, from part 3 of the PC/SC specification.
    constexpr std::array<BYTE, 5> ask_for_id{0xFF, 0xCA, 0x00, 0x00, 0x00};
    Secret answer(258);
    DWORD size = answer.size();
    const LONG result = SCardTransmit(card, protocol == SCARD_PROTOCOL_T0 ? SCARD_PCI_T0 : SCARD_PCI_T1,
                                      ask_for_id.data(), ask_for_id.size(), nullptr, answer.data(), &size);
    SCardDisconnect(card, SCARD_LEAVE_CARD);
    constexpr DWORD shortest_id = 4;
    if (result != SCARD_S_SUCCESS || size < shortest_id + 2 || answer.data()[size - 2] != 0x90 ||
        answer.data()[size - 1] != 0) {
        return std::nullopt;
    }
    // ISO 14443-3 keeps this first byte for random ids.
    Card found{.random = size == shortest_id + 2 && answer.data()[0] == 0x08};
    constexpr std::string_view digits = "0123456789ABCDEF";
    for (DWORD index = 0; index + 2 < size; ++index) {
        found.id.append(digits.substr(answer.data()[index] >> 4U, 1));
        found.id.append(digits.substr(answer.data()[index] & 0xFU, 1));
    }
    return found;
}

/// False when pcscd has gone.
bool list_readers(SCARDCONTEXT context, std::vector<std::string>& names) {
    std::string all(4096, '\0');
    DWORD size = all.size();
    const LONG result = SCardListReaders(context, nullptr, all.data(), &size);
    for (const char* name = all.data(); result == SCARD_S_SUCCESS && *name != '\0';
         name += std::strlen(name) + 1) {
        names.emplace_back(name);
    }
    return result == SCARD_S_SUCCESS || result == SCARD_E_NO_READERS_AVAILABLE;
}

}  // namespace

class CardReaders::Watcher {
public:
    Watcher() : signal_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
        if (!signal_) {
            throw std::system_error(errno, std::generic_category(), "eventfd");
        }
        thread_ = std::thread([this] { run(); });
    }

    ~Watcher() {
        std::unique_lock lock(mutex_);
        stopping_ = true;
        // A cancellation is lost if it comes just before the wait that it is meant for.
        while (!stopped_) {
            if (context_) {
                SCardCancel(*context_);
            }
            changed_.notify_all();
            changed_.wait_for(lock, std::chrono::milliseconds{20});
        }
        lock.unlock();
        thread_.join();
    }

    [[nodiscard]] int descriptor() const { return signal_.get(); }

    std::optional<Card> next_card() {
        const std::lock_guard lock(mutex_);
        if (cards_.empty()) {
            return std::nullopt;
        }
        Card card = std::move(cards_.front());
        cards_.pop_front();
        if (eventfd_t count = 0; cards_.empty()) {
            eventfd_read(signal_.get(), &count);
        }
        return card;
    }

private:
    /// It outlasts a restart of pcscd and the reader's own absence, during which a card may go on lying
    /// there.
    struct Reader {
        DWORD state = SCARD_STATE_UNAWARE;
        std::optional<Card> card;
        std::optional<Steady::time_point> left;
    };

    void run() {
        std::unique_lock lock(mutex_);
        while (!stopping_) {
            lock.unlock();
            SCARDCONTEXT context = 0;
            const bool connected =
                SCardEstablishContext(SCARD_SCOPE_SYSTEM, nullptr, nullptr, &context) == SCARD_S_SUCCESS;
            lock.lock();
            if (connected) {
                context_ = context;
                lock.unlock();
                while (!stopping_ && await_change(context)) {
                }
                for (auto& [name, reader] : readers_) {
                    reader.state = SCARD_STATE_UNAWARE;
                }
                lock.lock();
                context_.reset();
                SCardReleaseContext(context);
            }
            changed_.wait_for(lock, reconnect_interval, [this] { return stopping_.load(); });
        }
        stopped_ = true;
        changed_.notify_all();
    }

    /// False when the connection is of no more use.
    bool await_change(SCARDCONTEXT context) {
        std::vector<std::string> names;
        if (!list_readers(context, names)) {
            return false;
        }
        std::vector<SCARD_READERSTATE> states;
        states.reserve(names.size() + 1);
        for (const std::string& name : names) {
            states.push_back({.szReader = name.c_str(), .dwCurrentState = readers_[name].state});
        }
        states.push_back({.szReader = any_new_reader});
        // Not for ever, since a reader that was plugged in between the list and this call is not announced.
        constexpr DWORD longest_wait_ms = 10'000;
        const LONG result = SCardGetStatusChange(context, longest_wait_ms, states.data(), states.size());
        for (std::size_t index = 0; result == SCARD_S_SUCCESS && index < names.size(); ++index) {
            follow(context, names[index], states[index].dwEventState & ~DWORD{SCARD_STATE_CHANGED});
        }
        return result == SCARD_S_SUCCESS || result == SCARD_E_TIMEOUT || result == SCARD_E_UNKNOWN_READER;
    }

    void follow(SCARDCONTEXT context, const std::string& name, DWORD state) {
        Reader& reader = readers_[name];
        const bool gone = (state & (SCARD_STATE_UNKNOWN | SCARD_STATE_IGNORE)) != 0;
        const DWORD before = std::exchange(reader.state, gone ? SCARD_STATE_UNAWARE : state);
        if ((state & SCARD_STATE_EMPTY) != 0 && !reader.left) {
            reader.left = Steady::now();
        }
        // The upper half counts comings and goings, and so tells of a card that was swapped unseen.
        const bool arrived = (before & SCARD_STATE_PRESENT) == 0 || before >> 16U != state >> 16U;
        std::optional<Card> card = !gone && (state & SCARD_STATE_PRESENT) != 0 && arrived
                                       ? read_card(context, name.c_str())
                                       : std::nullopt;
        if (!card) {
            return;
        }
        const bool same =
            reader.card && (reader.card->id.equals(card->id.view()) || (reader.card->random && card->random));
        const bool was_away = reader.left && Steady::now() - *reader.left >= shortest_absence;
        reader.left.reset();
        if (!same || was_away) {
            reader.card = Card{card->id.clone(), card->random};
            const std::lock_guard lock(mutex_);
            cards_.push_back(std::move(*card));
            eventfd_write(signal_.get(), 1);
        }
    }

    Descriptor signal_;
    std::map<std::string, Reader> readers_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<SCARDCONTEXT> context_;
    std::deque<Card> cards_;
    std::atomic<bool> stopping_ = false;
    bool stopped_ = false;
    std::thread thread_;
};

CardReaders::CardReaders() : watcher_(std::make_unique<Watcher>()) {}

CardReaders::~CardReaders() = default;

int CardReaders::descriptor() const {
    return watcher_->descriptor();
}

std::optional<Card> CardReaders::next_card() {
    return watcher_->next_card();
}

}  // namespace aza::cards
