"""Reads and writes the tables and arrays that ictalflow itself makes."""
