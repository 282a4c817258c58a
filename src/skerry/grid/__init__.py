"""Networks, their AC/DC equations, and power flows."""
