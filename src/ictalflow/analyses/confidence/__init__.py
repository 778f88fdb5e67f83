"""How far each marker depends on the contacts and the time that were sampled."""
