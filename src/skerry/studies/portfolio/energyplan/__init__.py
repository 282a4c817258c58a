"""From an EnergyPLAN input file to a config."""
