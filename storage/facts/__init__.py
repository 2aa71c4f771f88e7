"""Facts: what the scan saw. They are a set, so storing a page twice or in another order changes nothing."""
