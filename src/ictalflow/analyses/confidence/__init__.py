"""How far each marker depends on which contacts were sampled (Conrad 2020)."""
