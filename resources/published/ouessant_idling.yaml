# Microgrids.py 0.3.1 on its Ouessant example, with 3 MW of PV, 900 kW of wind, 5 MWh, and a set that burns fuel at idle.
# The tolerances are 0.3 %, 1 % and 0.5 %.
# The design and its dispatch are those of ouessant.yaml, with another fuel curve.
- {quantity: Fuel, result: simulated.fuel_l, unit: L, published: 896809, tolerance: 2690, basis: repeat, rests_on: public series}
- {quantity: Running hours, result: simulated.running_hours, unit: h, published: 3310, tolerance: 33, basis: repeat, rests_on: public series}
- {quantity: Net present cost, result: simulated.net_present_cost_million, unit: M USD, published: 28.87099, tolerance: 0.144, basis: repeat, rests_on: public series}
