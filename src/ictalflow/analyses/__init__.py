"""One package per question, joining the methods into tables. Internal."""
