"""Real XInput2 touches arrive once each, in order, and where they were made."""

import pytest
from probe import BACKGROUND, Probe

from support.touchscreen import Touchscreen


def places(inputs):
    return [(kind, x, y) for kind, _, x, y in inputs]


@pytest.mark.parametrize("openbox", [False, True], ids=["no window manager", "openbox"])
@pytest.mark.parametrize("arguments", [["--windowed"], []], ids=["windowed", "full screen"])
def test_200_instant_and_200_overlapping_taps_arrive_in_order(arguments, openbox):
    with Touchscreen(openbox=openbox) as screen, Probe(screen, *arguments) as probe:
        window = probe.command()
        points = [(100 + 5 * index, 100 + index) for index in range(200)]
        for x, y in points:
            screen.tap(window.x + x, window.y + y)
        assert places(probe.inputs(400)) == [(kind, *at) for at in points for kind in ("press", "release")]

        pairs = list(zip(points[:100], points[100:]))
        for pair in pairs:
            for finger, (x, y) in enumerate(pair, 1):
                screen.down(finger, window.x + x, window.y + y)
            screen.up(1)
            screen.up(2)
        for left, right in pairs:
            inputs = probe.inputs(4)
            assert places(inputs) == [(kind, *at) for kind in ("press", "release") for at in (left, right)]
            fingers = [finger for _, finger, _, _ in inputs]
            assert fingers[:2] == fingers[2:] and len({0, *fingers}) == 3
        assert probe.has_no_input()


def test_taps_land_where_drawn_after_the_display_changes(touchscreen):
    with Probe(touchscreen) as probe:
        for width, height in (800, 1280), (1920, 1080):
            touchscreen.resize(width, height)
            assert probe.wait_for(width=width, height=height).holds_keyboard
            picture = touchscreen.screenshot()
            assert picture.getpixel((0, 0)) == picture.getpixel((width - 1, height - 1)) == BACKGROUND
            touchscreen.tap(width - 50, height - 70)
            assert places(probe.inputs(2))[0] == ("press", width - 50, height - 70)


def test_the_touchscreen_is_laid_onto_the_main_monitor(touchscreen):
    touchscreen.run("xrandr", "--setmonitor", "side", "640/170x800/212+0+0", "none")
    touchscreen.run("xrandr", "--setmonitor", "*panel", "640/170x800/212+640+0", "DUMMY0")
    with Probe(touchscreen) as probe:
        probe.wait_for(x=640, width=640)
        touchscreen.tap(200, 300)
        assert places(probe.inputs(2))[0] == ("press", 100, 300)


@pytest.mark.parametrize("absolute_mouse", [False, True], ids=["touchscreen", "absolute mouse"])
@pytest.mark.parametrize("name, setting", [("eDP-1", []), ("HDMI-2", ["HDMI-2"])], ids=["built in", "named"])
def test_taps_land_under_the_finger_on_the_second_monitor(absolute_mouse, name, setting):
    with Touchscreen(absolute_mouse=absolute_mouse) as screen:
        screen.run("xrandr", "--setmonitor", "*HDMI-1", "640/170x800/212+0+0", "DUMMY0")
        screen.run("xrandr", "--setmonitor", name, "640/170x800/212+640+0", "none")
        with Probe(screen, *setting) as probe:
            probe.wait_for(x=640, width=640)
            screen.tap(200, 300)
            assert places(probe.inputs(2))[0] == ("press", 100, 300)
