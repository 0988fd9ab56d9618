add_library(aza_cards STATIC card_readers.cpp)
target_link_libraries(aza_cards PUBLIC aza_core PRIVATE third_party::pcsc)
