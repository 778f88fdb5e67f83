"""What a clinic hands over: recorders' files, a sheet of recordings, and tables of coordinates."""
