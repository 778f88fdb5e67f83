"""Virtual surgery on an Epileptor network (Li 2021, chapter 4)."""
