"""The parts of the measuring scripts. Each module prints the tables of one subject."""
