"""Pictures. They are drawn in floating point from exact values; Matplotlib loads on first use."""
