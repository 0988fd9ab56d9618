#include "app/kiosk/ui/icons.hpp"

#include <initializer_list>

namespace aza::kiosk {
namespace {

/// Draws on a grid of 24 by 24.
struct Pen {
    Canvas& canvas;
    Box square;
    Colour colour;

    [[nodiscard]] float unit() const { return square.width / 24; }
    [[nodiscard]] ImVec2 at(float x, float y) const { return {square.x + x * unit(), square.y + y * unit()}; }

    void line(std::initializer_list<ImVec2> points, bool closed = false) const {
        std::array<ImVec2, 16> placed;
        std::transform(points.begin(), points.end(), placed.begin(),
                       [&](ImVec2 point) { return at(point.x, point.y); });
        canvas.stroke({placed.data(), points.size()}, colour, 1.8F * unit(), closed);
    }
    void shape(std::initializer_list<ImVec2> points) const { line(points, true); }
    void arc(float x, float y, float radius, float from = 0, float to = 1) const {
        canvas.arc(at(x, y).x, at(x, y).y, radius * unit(), from, to, colour, 1.8F * unit());
    }
    void dot(float x, float y, float radius = 1.3F) const {
        canvas.dot(at(x, y).x, at(x, y).y, radius * unit(), colour);
    }
    void frame(float x, float y, float width, float height) const {
        canvas.outline({at(x, y).x, at(x, y).y, width * unit(), height * unit()}, colour, 3 * unit(),
                       1.8F * unit());
    }
    void cross(float x, float y, float reach) const {
        line({{x - reach, y - reach}, {x + reach, y + reach}});
        line({{x + reach, y - reach}, {x - reach, y + reach}});
    }
};

}  // namespace

void draw_icon(Canvas& canvas, const Box& box, Icon icon, Colour colour) {
    const float side = std::min(box.width, box.height);
    const Pen pen{canvas, box.centred(side, side), colour};
    switch (icon) {
        case Icon::none: break;
        case Icon::check: pen.line({{4.5, 12.5}, {9.5, 17.5}, {19.5, 7}}); break;
        case Icon::cross: pen.cross(12, 12, 5.5); break;
        case Icon::information:
            pen.arc(12, 12, 10);
            pen.dot(12, 7.5);
            pen.line({{12, 10.5}, {12, 17.5}});
            break;
        case Icon::warning:
            pen.shape({{11, 3}, {13, 3}, {22.5, 19.5}, {21.5, 21}, {2.5, 21}, {1.5, 19.5}});
            pen.line({{12, 8.5}, {12, 14.5}});
            pen.dot(12, 17.3F);
            break;
        case Icon::error:
            pen.arc(12, 12, 10);
            pen.cross(12, 12, 4);
            break;
        case Icon::eye:
            pen.arc(12, 16.7F, 11.2F, 0.568F, 0.932F);
            pen.arc(12, 7.3F, 11.2F, 0.068F, 0.432F);
            pen.dot(12, 12, 3.2F);
            break;
        case Icon::backspace:
            pen.shape({{8, 5}, {22, 5}, {22, 19}, {8, 19}, {1.5, 12}});
            pen.cross(14, 12, 3.2F);
            break;
        case Icon::enter:
            pen.line({{20, 5}, {20, 14}, {4.5, 14}});
            pen.line({{9.5, 9}, {4.5, 14}, {9.5, 19}});
            break;
        case Icon::shift:
            pen.shape({{12, 3.5}, {20.5, 13}, {16, 13}, {16, 20}, {8, 20}, {8, 13}, {3.5, 13}});
            break;
        case Icon::paste:
            pen.frame(4, 4, 16, 18);
            pen.line({{9, 2.5}, {9, 7.5}, {15, 7.5}, {15, 2.5}}, true);
            pen.line({{8.5, 13}, {15.5, 13}});
            pen.line({{8.5, 17}, {13, 17}});
            break;
        case Icon::lock:
            pen.frame(4, 10, 16, 12);
            pen.arc(12, 7.5, 4.3F, 0.5, 1);
            pen.line({{7.7F, 7.4F}, {7.7F, 10.5}});
            pen.line({{16.3F, 7.4F}, {16.3F, 10.5}});
            pen.dot(12, 16, 1.6F);
            break;
        case Icon::person:
            pen.arc(12, 7.5, 4.2F);
            pen.arc(12, 22.5, 8, 0.52F, 0.98F);
            break;
        case Icon::people:
            pen.arc(8.5, 8, 3.6F);
            pen.arc(8.5, 21.5, 7, 0.52F, 0.98F);
            pen.arc(15.5, 8, 3.6F, -0.27F, 0.27F);
            pen.arc(15.5, 21.5, 7, 0.77F, 0.98F);
            break;
        case Icon::plus:
            pen.line({{12, 4.5}, {12, 19.5}});
            pen.line({{4.5, 12}, {19.5, 12}});
            break;
        case Icon::leave:
            pen.line({{11, 4}, {4, 4}, {4, 20}, {11, 20}});
            pen.line({{9, 12}, {20.5, 12}});
            pen.line({{16, 7.5}, {20.5, 12}, {16, 16.5}});
            break;
        case Icon::contrast:
            pen.arc(12, 12, 9.5);
            canvas.arc(pen.at(12, 12).x, pen.at(12, 12).y, 4.7F * pen.unit(), -0.25, 0.25, colour,
                       9 * pen.unit());
            break;
        case Icon::shield:
            pen.shape({{12, 2.5},
                       {20, 5.5},
                       {20, 12},
                       {19, 15.5},
                       {16.5, 19},
                       {12, 21.8F},
                       {7.5, 19},
                       {5, 15.5},
                       {4, 12},
                       {4, 5.5}});
            pen.line({{12, 7.5}, {12, 15.5}});
            pen.line({{8, 11.5}, {16, 11.5}});
            break;
        case Icon::phone:
            pen.frame(5.5, 1.5, 13, 21);
            pen.dot(12, 18);
            break;
        case Icon::list:
            for (const float y : {6.F, 12.F, 18.F}) {
                pen.dot(4.5, y);
                pen.line({{8.5, y}, {21, y}});
            }
            break;
        case Icon::pencil:
            pen.shape({{16.5, 3.5}, {20.5, 7.5}, {8.5, 19.5}, {3.5, 20.5}, {4.5, 15.5}});
            break;
        case Icon::key:
            pen.arc(7, 12, 4.5);
            pen.line({{11.5, 12}, {21.5, 12}, {21.5, 16.5}});
            pen.line({{17.5, 12}, {17.5, 15.5}});
            break;
        case Icon::digits:
            for (const float y : {5.5F, 12.F, 18.5F}) {
                for (const float x : {5.5F, 12.F, 18.5F}) {
                    pen.dot(x, y, 1.8F);
                }
            }
            break;
        case Icon::badge:
            pen.frame(1.5, 4.5, 21, 15);
            pen.dot(8, 12, 2.5);
            pen.line({{13, 10}, {19, 10}});
            pen.line({{13, 14}, {17, 14}});
            break;
        case Icon::token:
            pen.frame(5, 7, 18, 10);
            pen.arc(3, 12, 2);
            for (const float x : {10.F, 14.F, 18.F}) {
                pen.line({{x, 10.8F}, {x, 13.2F}});
            }
            break;
        case Icon::clock:
            pen.arc(12, 12, 9.5);
            pen.line({{12, 6.5}, {12, 12.5}, {16, 15}});
            break;
        case Icon::keyboard:
            pen.frame(0, 4, 24, 16);
            for (const float x : {5.F, 9.7F, 14.3F, 19.F}) {
                pen.dot(x, 9.5, 1.2F);
            }
            pen.line({{6.5, 15}, {17.5, 15}});
            break;
        case Icon::monitors:
            pen.frame(0, 3, 24, 15);
            pen.line({{8, 21.5}, {16, 21.5}});
            pen.line({{6.5, 10.5}, {17, 10.5}});
            pen.line({{13.5, 7}, {17, 10.5}, {13.5, 14}});
            break;
        case Icon::tab:
            pen.line({{3, 12}, {17, 12}});
            pen.line({{12, 7}, {17, 12}, {12, 17}});
            pen.line({{20.5, 6}, {20.5, 18}});
            break;
        case Icon::left: pen.line({{15, 5}, {8, 12}, {15, 19}}); break;
        case Icon::right: pen.line({{9, 5}, {16, 12}, {9, 19}}); break;
        case Icon::up: pen.line({{5, 15}, {12, 8}, {19, 15}}); break;
        case Icon::down: pen.line({{5, 9}, {12, 16}, {19, 9}}); break;
    }
}

}  // namespace aza::kiosk
