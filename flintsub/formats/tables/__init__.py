"""Tables of numbers, as spreadsheets, programs and people save them."""
