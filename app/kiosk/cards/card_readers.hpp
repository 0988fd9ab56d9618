// Guarantee: a card counts once for each time that it is brought to a reader.
#pragma once

#include <memory>
#include <optional>

#include "core/crypto/secret.hpp"

namespace aza::cards {

struct Card {
    /// In upper-case hex, as readers that type give it.
    Secret id;
    /// The card makes up a new id for each reading, and so can name nobody.
    bool random = false;
};

/// Watches every PC/SC reader on a thread of its own. pcscd and the readers may come and go.
class CardReaders {
public:
    CardReaders();
    ~CardReaders();

    /// Readable when a card waits.
    [[nodiscard]] int descriptor() const;
    std::optional<Card> next_card();

private:
    class Watcher;
    std::unique_ptr<Watcher> watcher_;
};

}  // namespace aza::cards
