"""The markers of one patient, side by side and combined. The combination is exploratory."""
