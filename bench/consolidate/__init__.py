"""Container consolidation: its instances and its checker."""
