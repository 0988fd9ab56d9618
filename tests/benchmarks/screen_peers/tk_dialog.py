"""A bare password dialog on the AzA desktop app's toolkit, whose imports are part of its start."""

import tkinter as tk

import bcrypt  # noqa: F401
import pyotp  # noqa: F401
import qrcode  # noqa: F401
from PIL import ImageTk  # noqa: F401

root = tk.Tk()
root.geometry("1920x1080+0+0")
frame = tk.Frame(root)
frame.place(relx=0.5, rely=0.5, anchor="center")
tk.Label(frame, text="Anmelden", font=("Inter", 36)).pack()
entry = tk.Entry(frame, show="*", font=("Inter", 30))
entry.pack()
tk.Button(frame, text="OK", font=("Inter", 30)).pack()
root.after(10, entry.focus_force)
root.mainloop()
