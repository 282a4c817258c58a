"""Which HVDC cables should be built, and what does a fault cost?"""
