"""The suites. Each module's SUITES maps a name to a function that prints tables and targets."""
