"""Assignment instances, the call that plans them, and the checker that judges the plans."""
