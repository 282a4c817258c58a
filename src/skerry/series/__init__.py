"""Series on a UTC axis, stamped at the start of each interval, with their units."""
