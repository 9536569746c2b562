"""A terrain model of more points than fit in memory, block by block."""
