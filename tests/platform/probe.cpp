// The platform layer with nothing on top: prints each input as a line, and obeys commands on standard input.
#include <imgui.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <iostream>
#include <random>
#include <sstream>
#include <string>

#include "app/kiosk/platform/texture.hpp"
#include "app/kiosk/platform/window.hpp"

namespace {

using aza::platform::Input;
using aza::platform::Key;
using aza::platform::Texture;
using aza::platform::Window;

constexpr std::array kind_names{"none", "press", "move",       "release", "cancel",
                                "text", "key",   "seen_click", "seen_tap"};
constexpr std::array key_names{"none", "enter", "escape", "tab", "backspace", "erase",      "left", "right",
                               "up",   "down",  "home",   "end", "paste",     "clear_line", "lock", "power"};

class Probe {
public:
    Probe(bool windowed, std::string touch_monitor) : window_(windowed, std::move(touch_monitor)) {
        ImGui::CreateContext();
        ImGuiIO& io = ImGui::GetIO();
        io.IniFilename = nullptr;
        unsigned char* coverage = nullptr;
        aza::platform::Size size;
        io.Fonts->GetTexDataAsAlpha8(&coverage, &size.width, &size.height);
        io.Fonts->SetTexID(font_.emplace(size, coverage).id());
    }

    void run() {
        draw();
        const std::array commands{STDIN_FILENO};
        while (!window_.close_requested() && std::cin) {
            window_.wait(std::chrono::hours(1), commands);
            print_inputs();
            if (std::string line; has_command() && std::getline(std::cin, line)) {
                obey(std::istringstream(line));
                print_inputs();
                draw();
                print_state();
            }
        }
    }

private:
    static bool has_command() {
        pollfd commands{STDIN_FILENO, POLLIN};
        return poll(&commands, 1, 0) > 0;
    }

    void print_inputs() {
        bool changed = window_.take_redraw_request();
        while (const auto input = window_.next_input()) {
            std::cout << kind_names.at(static_cast<std::size_t>(input->kind)) << ' ';
            if (input->kind == Input::Kind::text) {
                std::cout << static_cast<unsigned>(input->character);
                ++typed_;
                changed = true;
            } else if (input->kind == Input::Kind::key) {
                std::cout << (input->shift ? "shift+" : "")
                          << key_names.at(static_cast<std::size_t>(input->key));
            } else {
                std::cout << input->pointer << ' ' << static_cast<int>(input->x) << ' '
                          << static_cast<int>(input->y);
            }
            std::cout << std::endl;
            if (input->key == Key::paste) {
                window_.paste();
            }
        }
        if (changed) {
            draw();
        }
    }

    void print_state() {
        std::cout << "state " << window_.origin().x << ' ' << window_.origin().y << ' '
                  << window_.size().width << ' ' << window_.size().height << ' ' << !window_.lacks_keyboard()
                  << ' ' << window_.caps_lock() << ' ' << window_.idle_time().count() << std::endl;
    }

    void obey(std::istringstream line) {
        std::string command;
        std::string argument;
        line >> command >> argument;
        if (command == "scene") {
            scene_ = std::stoul(argument);
        } else if (command == "forget") {
            window_.forget_frames();
        } else if (command == "copy") {
            window_.copy(aza::Secret(argument));
        } else if (command == "withdraw") {
            window_.withdraw_copy();
        }
    }

    /// A card with a field and keys, like the real screens. The scene's number decides which keys differ.
    void draw() {
        const ImVec2 size(static_cast<float>(window_.size().width),
                          static_cast<float>(window_.size().height));
        ImGui::GetIO().DisplaySize = size;
        ImGui::NewFrame();
        ImDrawList& list = *ImGui::GetBackgroundDrawList();
        list.AddRectFilled({0, 0}, size, IM_COL32(16, 64, 112, 255));
        const ImVec2 card(size.x / 2 - 380, size.y / 2 + 60 - 240);
        list.AddRectFilled(card, {card.x + 760, card.y + 400}, IM_COL32(250, 250, 245, 255), 24);
        list.AddRect({card.x + 20, card.y + 20}, {card.x + 740, card.y + 70}, IM_COL32_BLACK, 8, 0, 2);
        list.AddText(nullptr, 26, {card.x + 30, card.y + 30}, IM_COL32_BLACK,
                     std::string(typed_ % 48, '*').c_str());
        std::minstd_rand random(scene_);
        for (int row = 0; row < 4; ++row) {
            for (int column = 0; column < 10; ++column) {
                const ImVec2 corner(card.x + 20.3F + 72 * static_cast<float>(column),
                                    card.y + 90.6F + 74 * static_cast<float>(row));
                draw_key(list, corner, scene_ == 0 ? -1 : static_cast<int>(random() % 60), row * 10 + column);
            }
        }
        ImGui::Render();
        window_.present(*ImGui::GetDrawData());
    }

    static void draw_key(ImDrawList& list, ImVec2 corner, int variant, int number) {
        const ImVec2 end(corner.x + 66, corner.y + 66);
        const ImU32 colour = variant == 0 ? IM_COL32(0, 120, 90, 255) : IM_COL32(200, 205, 215 - number, 255);
        const std::string label = variant == 1 ? "a longer label" : std::to_string(number);
        const auto draw_label = [&] {
            list.AddText({corner.x + 20, corner.y + 24}, IM_COL32_BLACK, label.c_str());
        };
        if (variant == 2) {
            draw_label();
        }
        if (variant != 3) {
            list.AddRectFilled(corner, end, colour, variant == 4 ? 0 : 10);
        }
        list.PushClipRect({0, 0}, variant == 5 ? ImVec2(corner.x + 26, end.y) : ImGui::GetIO().DisplaySize);
        if (variant != 2) {
            draw_label();
        }
        list.PopClipRect();
        if (variant == 6) {
            list.AddCircleFilled(corner, 90, IM_COL32(255, 160, 0, 90));
        }
    }

    Window window_;
    std::optional<Texture> font_;
    std::size_t typed_ = 0;
    unsigned long scene_ = 0;
};

}  // namespace

int main(int count, char** arguments) {
    try {
        // The one argument is --windowed, or else the name of the touch monitor.
        const std::string argument = count > 1 ? arguments[1] : "";
        Probe(argument == "--windowed", argument).run();
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
