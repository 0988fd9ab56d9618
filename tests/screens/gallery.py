#!/usr/bin/python3
"""Saves a picture of every screen.

usage: AZA_BIN=build/bin tests/screens/gallery.py FOLDER [WIDTHxHEIGHT [LANGUAGE [THEME [large]]]]
"""

import os
import subprocess
import sys
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.displays import Display  # noqa: E402


class Gallery:
    def __init__(self, display: Display) -> None:
        self.display = display
        program = Path(os.environ["AZA_BIN"], "screen_gallery")
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            [program], env=display.environment, stdin=pipe, stdout=pipe, text=True
        )
        self.scenes = self.process.stdout.readline().split()

    def __enter__(self) -> "Gallery":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate(timeout=20)

    def picture(
        self, scene: str, language: str = "de", theme: str = "light", text: str = "normal"
    ) -> Image.Image:
        print(scene, language, theme, text, file=self.process.stdin, flush=True)
        assert self.process.stdout.readline() == "shown\n"
        return self.display.screenshot()


def main(folder: str, size: str = "1280x800", *look: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    with Display(*map(int, size.split("x"))) as display, Gallery(display) as gallery:
        for scene in gallery.scenes:
            gallery.picture(scene, *look).save(Path(folder, f"{scene}.png"), compress_level=1)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
