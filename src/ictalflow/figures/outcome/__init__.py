"""The figures of Li 2021, chapter 3."""
