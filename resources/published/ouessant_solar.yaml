# Microgrids.py 0.3.1 on its Ouessant example, with 6 MW of PV and 9 MWh.
# The tolerances are 0.3 %, 1 % and 0.5 %.
- {quantity: Fuel, result: simulated.fuel_l, unit: L, published: 670881, tolerance: 2012, basis: computed, rests_on: public series}
- {quantity: Running hours, result: simulated.running_hours, unit: h, published: 3327, tolerance: 33, basis: computed, rests_on: public series}
- {quantity: Net present cost, result: simulated.net_present_cost_million, unit: M USD, published: 28.353001, tolerance: 0.141, basis: computed, rests_on: public series}
