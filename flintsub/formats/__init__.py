"""Reading and writing masks, data and certificates. Text is parsed, never evaluated."""
