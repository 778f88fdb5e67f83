"""How far network metrics depend on which contacts were implanted (Conrad 2020)."""
