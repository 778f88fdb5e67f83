"""Speed and memory, measured against a peer in one run: `make bench [ONLY=name]`."""
