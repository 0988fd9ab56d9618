"""A small form that stands in for a practice's application in the tour."""

import os
import tkinter


def main() -> None:
    window = tkinter.Tk()
    window.title("Patient record")
    window.configure(background="white", padx=40, pady=24)
    window.option_add("*Font", "Inter 15")
    window.option_add("*Background", "white")
    heading = "Patient record, opened by " + os.environ["AZA_USER_NAME"]
    tkinter.Label(text=heading, font="Inter 20 bold").pack(anchor="w", pady=(0, 12))
    fields = []
    for label in ("Patient", "Finding"):
        tkinter.Label(text=label).pack(anchor="w", pady=(10, 2))
        fields.append(tkinter.Entry(width=50, relief="flat", highlightthickness=2, highlightcolor="#0a5664"))
        fields[-1].pack(anchor="w", ipady=8)
    fields[0].focus_set()
    # So that the tour can see what arrived.
    window.bind("<Key>", lambda _: print(os.environ["AZA_USER"], [each.get() for each in fields], flush=True))
    window.mainloop()


if __name__ == "__main__":
    main()
