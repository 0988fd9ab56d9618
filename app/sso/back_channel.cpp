#include "app/sso/back_channel.hpp"

#include <curl/curl.h>

#include "app/sso/journal.hpp"

namespace aza::sso {
namespace {

std::size_t discard_body(char* /*bytes*/, std::size_t size, std::size_t count, void* /*unused*/) {
    return size * count;
}

Delivery delivery_of(CURLcode result, long status) {
    if (result != CURLE_OK || status >= 500 || status == 408 || status == 429) {
        return Delivery::unavailable;
    }
    return status == 200 || status == 204 ? Delivery::done : Delivery::rejected;
}

class Transfers {
public:
    explicit Transfers(LogoutQueue& queue) : queue_(queue) {}
    Transfers(const Transfers&) = delete;
    Transfers& operator=(const Transfers&) = delete;
    ~Transfers() {
        while (!running_.empty()) {
            end(running_.begin()->first, Delivery::unavailable);
        }
        curl_multi_cleanup(multi_);
    }

    void begin(Logout logout) {
        CURL* request = curl_easy_init();
        if (request == nullptr) {
            queue_.report(logout, Delivery::unavailable);
            return;
        }
        // Only the registered address is reached: no proxy from the environment, and no redirect.
        curl_easy_setopt(request, CURLOPT_URL, logout.uri.c_str());
        curl_easy_setopt(request, CURLOPT_PROXY, "");
        curl_easy_setopt(request, CURLOPT_PROTOCOLS_STR, "http,https");
        curl_easy_setopt(request, CURLOPT_COPYPOSTFIELDS, ("logout_token=" + logout.token).c_str());
        curl_easy_setopt(request, CURLOPT_TIMEOUT, static_cast<long>(logout_request_timeout.count()));
        curl_easy_setopt(request, CURLOPT_NOSIGNAL, 1L);
        curl_easy_setopt(request, CURLOPT_FORBID_REUSE, 1L);
        curl_easy_setopt(request, CURLOPT_WRITEFUNCTION, discard_body);
        running_.emplace(request, std::move(logout));
        if (curl_multi_add_handle(multi_, request) != CURLM_OK) {
            end(request, Delivery::unavailable);
        }
    }

    void advance(std::chrono::milliseconds wait) {
        int count = 0;
        curl_multi_poll(multi_, nullptr, 0, static_cast<int>(wait.count()), nullptr);
        curl_multi_perform(multi_, &count);
        while (const CURLMsg* message = curl_multi_info_read(multi_, &count)) {
            const CURLcode result = message->data.result;
            long status = 0;
            curl_easy_getinfo(message->easy_handle, CURLINFO_RESPONSE_CODE, &status);
            const Delivery delivery = delivery_of(result, status);
            if (delivery != Delivery::done) {
                log_trouble(
                    "a logout did not reach the client '" + running_.at(message->easy_handle).client + "': " +
                    (result == CURLE_OK ? "status " + std::to_string(status) : curl_easy_strerror(result)));
            }
            end(message->easy_handle, delivery);
        }
    }

private:
    void end(CURL* request, Delivery delivery) {
        queue_.report(running_.at(request), delivery);
        running_.erase(request);
        curl_multi_remove_handle(multi_, request);
        curl_easy_cleanup(request);
    }

    LogoutQueue& queue_;
    CURLM* multi_ = curl_multi_init();
    std::map<CURL*, Logout> running_;
};

}  // namespace

void start_back_channel() {
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        throw std::runtime_error("libcurl does not start");
    }
}

void send_logouts(LogoutQueue& queue, const std::stop_token& stop) {
    Transfers transfers(queue);
    while (!stop.stop_requested()) {
        try {
            for (Logout& logout : queue.poll()) {
                transfers.begin(std::move(logout));
            }
        } catch (const std::exception& error) {
            log_trouble(error.what());
        }
        const auto next_poll = std::chrono::steady_clock::now() + std::chrono::seconds{1};
        while (!stop.stop_requested() && std::chrono::steady_clock::now() < next_poll) {
            transfers.advance(std::chrono::milliseconds{250});
        }
    }
}

}  // namespace aza::sso
