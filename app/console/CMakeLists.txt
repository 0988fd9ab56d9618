add_executable(aza-kiosk-blank-terminal main.cpp)
