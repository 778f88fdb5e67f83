"""Recordings before, during and after surgery (Li 2021, chapter 4)."""
