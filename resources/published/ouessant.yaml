# Microgrids.py 0.3.1 on its Ouessant example, with 3 MW of PV, 900 kW of wind and 5 MWh.
# The tolerances are 0.3 %, 1 % and 0.5 %.
- {quantity: Fuel, result: simulated.fuel_l, unit: L, published: 401492, tolerance: 1204, basis: computed, rests_on: public series}
- {quantity: Running hours, result: simulated.running_hours, unit: h, published: 3310, tolerance: 33, basis: computed, rests_on: public series}
- {quantity: Net present cost, result: simulated.net_present_cost_million, unit: M USD, published: 21.890028, tolerance: 0.109, basis: computed, rests_on: public series}
